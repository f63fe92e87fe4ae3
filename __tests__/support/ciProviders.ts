// Plays a pipeline as its provider would. Each job gets a fresh clone at a new path, an empty temporary folder, the provider's
// variables, and only the files that the pipeline keeps.
import {randomUUID} from 'node:crypto';
import {existsSync, mkdirSync, readFileSync, rmSync, symlinkSync} from 'node:fs';
import {createServer} from 'node:http';
import path from 'node:path';
import {temporaryFolder, writeFiles} from './files';
import {COMMAND, PACKAGE, run, runOrThrow} from './processes';
import {JEST} from './project';
import {filesIn, NO_CODE_CACHE} from './runnerProject';

/** As in an archive, the files have no times. */
const packed = (root, folder = '') =>
  existsSync(path.join(root, folder))
    ? Object.fromEntries(
        (path.extname(folder) ? [path.join(root, folder)] : filesIn(path.join(root, folder))).map(file => [
          path.relative(root, file),
          readFileSync(file),
        ]),
      )
    : {};

class Machines {
  /** For each command that was run, its status and its output, and the folder of its job. */
  commands = [];
  #home = temporaryFolder();
  #jobCount = 0;

  constructor(repository) {
    this.repository = repository;
  }

  async newJob(branch) {
    const temporary = path.join(this.#home, 'tmp');
    rmSync(temporary, {recursive: true, force: true});
    mkdirSync(temporary);
    const dir = path.join(
      this.#home,
      'builds/'.repeat(1 + (this.#jobCount % 3)),
      `${++this.#jobCount}`,
      'app',
    );
    await runOrThrow('git', ['clone', '--quiet', `--branch=${branch}`, this.repository, dir]);
    const {stdout} = await runOrThrow('git', ['rev-parse', 'HEAD'], {cwd: dir});
    const shell = async (script, env) => {
      if (script.includes('npm ci')) {
        mkdirSync(path.join(dir, 'node_modules'));
        symlinkSync(PACKAGE, path.join(dir, 'node_modules/jest-debrief'));
      }
      const installed = script
        .replace('npm ci', 'true')
        .replace('npx --no-install jest-debrief', `node '${COMMAND}'`)
        .replace('npx jest', `node '${JEST}'`);
      const variables = {
        ...NO_CODE_CACHE,
        CI: 'true',
        TMPDIR: temporary,
        [`NEW_${this.#jobCount}`]: randomUUID(),
        ...env,
      };
      const {status, output} = await run('sh', ['-ec', installed], {cwd: dir, env: variables});
      this.commands.push({script, status, output, dir});
      return status === 0;
    };
    return {dir, commit: stdout.trim(), id: String(this.#jobCount), shell};
  }
}

export class GitHub extends Machines {
  #caches = [];
  #runCount = 0;

  /** A branch other than main stands for a pull request. */
  async play(workflow, branch) {
    const event = branch === 'main' ? 'push' : 'pull_request';
    const github = {event_name: event, run_id: ++this.#runCount, run_attempt: 1};
    const artifacts = new Map();
    for (const [name, {strategy, steps}] of Object.entries(workflow.jobs)) {
      for (const shard of strategy?.matrix.shard ?? [undefined]) {
        const evaluate = code =>
          new Function('github', 'matrix', 'cancelled', `return ${code}`)(github, {shard}, () => false);
        const expand = value =>
          JSON.parse(JSON.stringify(value).replace(/\$\{\{(.*?)\}\}/g, (_, code) => evaluate(code)));
        const job = await this.newJob(branch);
        const env = {...this.#variablesOf(job, name, branch, github), ...expand(workflow.env)};
        let isGreen = true;
        for (const step of expand(steps)) {
          if (step.if ? step.if !== 'true' : !isGreen) continue;
          if (step.run) isGreen = (await job.shell(step.run, env)) && isGreen;
          else this.#act(step.uses.split('@')[0], step.with, {dir: job.dir, branch, artifacts});
        }
      }
    }
  }

  #act(action, inputs, {dir, branch, artifacts}) {
    if (action === 'actions/cache/save') {
      this.#caches.push({branch, key: inputs.key, files: packed(dir, inputs.path)});
    } else if (action === 'actions/cache/restore') {
      const matching = scope =>
        this.#caches.findLast(
          cache => cache.branch === scope && cache.key.startsWith(inputs['restore-keys']),
        );
      writeFiles(dir, (matching(branch) ?? matching('main'))?.files ?? {});
    } else if (action === 'actions/upload-artifact') {
      const files = Object.entries(packed(path.join(dir, inputs.path)));
      const isHidden = name => /(^|\/)\./.test(`${inputs.path}/${name}`);
      artifacts.set(inputs.name, Object.fromEntries(files.filter(([name]) => !isHidden(name))));
    } else if (action === 'actions/download-artifact') {
      for (const [name, files] of artifacts) {
        const folder = path.join(dir, inputs.path, inputs['merge-multiple'] ? '' : name);
        if (name.startsWith(inputs.pattern.replace('*', ''))) writeFiles(folder, files);
      }
    } else {
      expect(['actions/checkout', 'actions/setup-node']).toContain(action);
    }
  }

  #variablesOf({dir, commit, id}, job, branch, {event_name, run_id}) {
    const isPush = event_name === 'push';
    const fileOf = name => path.join(dir, '..', `${name}_${randomUUID()}`);
    return {
      GITHUB_ACTIONS: 'true',
      GITHUB_EVENT_NAME: event_name,
      GITHUB_REF: isPush ? 'refs/heads/main' : 'refs/pull/7/merge',
      GITHUB_REF_NAME: isPush ? 'main' : '7/merge',
      GITHUB_REF_PROTECTED: String(isPush),
      GITHUB_HEAD_REF: isPush ? '' : branch,
      GITHUB_BASE_REF: isPush ? '' : 'main',
      GITHUB_SHA: commit,
      GITHUB_JOB: job,
      GITHUB_RUN_ID: String(run_id),
      GITHUB_RUN_NUMBER: String(run_id),
      GITHUB_RUN_ATTEMPT: '1',
      GITHUB_REPOSITORY: 'team/app',
      GITHUB_SERVER_URL: 'https://github.com',
      GITHUB_WORKSPACE: dir,
      GITHUB_ENV: fileOf('set_env'),
      GITHUB_OUTPUT: fileOf('set_output'),
      GITHUB_STEP_SUMMARY: fileOf('step_summary'),
      RUNNER_NAME: `GitHub Actions ${id}`,
      RUNNER_TEMP: path.dirname(dir),
      RUNNER_TRACKING_ID: `github_${randomUUID()}`,
    };
  }
}

export class GitLab extends Machines {
  /** The artifacts of each job in the last pipeline that passed, by branch. */
  #lastPassed = new Map();
  #pipelineCount = 0;

  /** A branch other than main stands for a merge request. */
  async play(pipeline, branch) {
    const api = createServer((request, response) => {
      const [, ref, file, job] =
        /^\/projects\/1\/jobs\/artifacts\/(\w+)\/raw\/(.+)\?job=(\w+)&job_token=\w/.exec(request.url) ?? [];
      const body = this.#lastPassed.get(ref)?.get(job)?.[file];
      response.writeHead(body ? 200 : 404).end(body);
    });
    await new Promise(resolve => api.listen(0, '127.0.0.1', resolve));
    try {
      await this.#runJobs(pipeline, branch, `http://127.0.0.1:${api.address().port}`);
    } finally {
      api.close();
    }
  }

  async #runJobs(pipeline, branch, apiUrl) {
    const ofEvent =
      branch === 'main'
        ? {CI_PIPELINE_SOURCE: 'push', CI_COMMIT_BRANCH: 'main', CI_COMMIT_REF_PROTECTED: 'true'}
        : {
            CI_PIPELINE_SOURCE: 'merge_request_event',
            CI_COMMIT_REF_PROTECTED: 'false',
            CI_MERGE_REQUEST_ID: '1007',
            CI_MERGE_REQUEST_IID: '7',
            CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: branch,
            CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main',
          };
    const ofPipeline = {
      ...ofEvent,
      GITLAB_CI: 'true',
      CI_API_V4_URL: apiUrl,
      CI_PROJECT_ID: '1',
      CI_DEFAULT_BRANCH: 'main',
      CI_COMMIT_REF_NAME: branch,
      CI_PIPELINE_ID: String(++this.#pipelineCount),
      no_proxy: '127.0.0.1',
    };
    const matchingRule = rules =>
      rules.find(rule => new Function('$', `return ${rule.if.replaceAll('$', '$.')}`)(ofPipeline));
    const {variables} = matchingRule(pipeline.workflow.rules);
    const jobs = Object.entries(pipeline)
      .filter(([name, job]) => job.script && !name.startsWith('.'))
      .map(([name, job]) => ({name, ...pipeline[job.extends], ...job}));
    const artifacts = new Map();
    let isGreen = true;
    for (const stage of [undefined, '.post']) {
      const ofEarlierStages = [...artifacts.values()];
      const wasGreen = isGreen;
      for (const {name, rules, when, parallel = 1, before_script = [], script, ...settings} of jobs) {
        if (settings.stage !== stage || (rules && !matchingRule(rules)) || (!wasGreen && when !== 'always')) {
          continue;
        }
        for (let index = 1; index <= parallel; index++) {
          const {dir, commit, id, shell} = await this.newJob(branch);
          for (const files of ofEarlierStages) writeFiles(dir, files);
          const hasPassed = await shell([...before_script, ...script].join('\n'), {
            ...ofPipeline,
            ...variables,
            CI_COMMIT_SHA: commit,
            CI_JOB_ID: id,
            CI_JOB_NAME: name,
            CI_JOB_TOKEN: randomUUID(),
            CI_JOB_STARTED_AT: new Date().toISOString(),
            CI_PROJECT_DIR: dir,
            CI_NODE_INDEX: String(index),
            CI_NODE_TOTAL: String(parallel),
          });
          isGreen &&= hasPassed;
          const kept =
            hasPassed || settings.artifacts?.when === 'always' ? (settings.artifacts?.paths ?? []) : [];
          artifacts.set(
            parallel > 1 ? `${name} ${index}` : name,
            Object.assign({}, ...kept.map(each => packed(dir, each))),
          );
        }
      }
    }
    if (isGreen) this.#lastPassed.set(branch, artifacts);
  }
}
