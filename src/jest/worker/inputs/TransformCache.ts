// A transformer's cache key may leave out what the transform depends on, such as a Babel plugin's code or a package's types.
// A pass with such a stale transform would be stored under today's inputs. So each cached transform has the inputs that the
// tools had when it was made, and is used only while those are unchanged.
import crypto from 'node:crypto';
import {getOrCreate} from '../../../base/records';
import {join, readBytes} from '../../../io/realFs';
import {writeWhole} from '../../../io/writeWhole';
import type {Checkout} from '../../../reuse/Checkout';
import {isOfFile, shortHash, type Input, type NamedSubject} from '../../../reuse/Input';
import {InputChecker} from '../../../reuse/InputChecker';
import {InputRecorder} from '../../../reuse/InputRecorder';
import {InputShelf} from '../../../reuse/InputShelf';
import {Shelf, type ShelvedList} from '../../../reuse/Shelf';
import {requireFingerprint} from '../../../reuse/watch/watchLoader';
import type {TrackingSettings} from '../../protocol/TrackingSettings';
import {fingerprintHere} from './observeProcess';

// Taken before any test can stub them.
const {randomUUID} = crypto;
const {parse, stringify} = JSON;

/** A user may go back and forth between a few states, such as a terminal and a pipe. */
const KEPT_VERSIONS = 4;

/** What the tools of one process had used by some moment: that of the `previous` step, and more. */
interface Step {
  obstacle?: string;
  previous?: string;
  inputs: ShelvedList<Input>;
}

/** One cached transform of a file. */
interface Version {
  /** Jest's name for the cached file gets this at its end. */
  suffix: string;
  step: string;
  /** The fingerprint of the module's types, where they are checked. */
  types?: string;
}

export interface Place {
  /** Where Jest is to look for the transform, and to write it. */
  path: string;
  /** Present if there is none yet. Call it once the transform has been made. */
  onMade?: () => void;
}

export class TransformCache {
  /** The inputs of the cached transforms that this process has used. */
  readonly adopted = new InputRecorder();
  readonly #tools: InputRecorder;
  readonly #folder: string;
  readonly #shelf: Shelf;
  readonly #inputs: InputShelf;
  readonly #checker: InputChecker;
  readonly #steps = new Map<string, (Step & {lists?: Input[][]}) | undefined>();
  /** The steps whose inputs are already this process's. */
  readonly #known = new Set<string>();
  readonly #adoptedLists = new WeakSet<Input[]>();
  #unwritten: Input[] = [];
  #last?: {name: string; obstacle?: string};

  constructor(tools: InputRecorder, {cacheDirectory, ignoreEnv}: TrackingSettings, checkout: Checkout) {
    this.#tools = tools;
    this.#folder = join(cacheDirectory, 'jest-debrief-transforms');
    this.#shelf = new Shelf(join(this.#folder, 'steps'), checkout);
    this.#inputs = new InputShelf(this.#shelf, checkout);
    this.#checker = new InputChecker(subject =>
      subject.kind === 'require'
        ? requireFingerprint(subject)
        : fingerprintHere(subject as NamedSubject, ignoreEnv),
    );
  }

  /** `jestsPath` is where Jest would keep the transform. */
  placeOf(jestsPath: string, types?: string): Place {
    const listFile = join(this.#folder, 'versions', shortHash(jestsPath));
    const versions = readVersions(listFile);
    const valid = versions.find(version => version.types === types && this.#adopt(version.step));
    if (valid) return {path: jestsPath + valid.suffix};
    const suffix = `_${randomUUID().slice(0, 8)}`;
    const onMade = (): void => {
      try {
        const version: Version = {suffix, step: this.#writeStep(), types};
        // After an edit during the run, the tools' inputs no longer say what the transform was made from.
        if (this.#tools.hasSeenChange) return;
        writeWhole(listFile, stringify([version, ...versions].slice(0, KEPT_VERSIONS)));
      } catch {
        // A cache that cannot be written to only costs another transform.
      }
    };
    return {path: jestsPath + suffix, onMade};
  }

  #writeStep(): string {
    const {inputs, obstacle} = this.#tools.takeNew();
    this.#unwritten = this.#unwritten.concat(inputs);
    if (this.#last && this.#unwritten.length === 0 && this.#last.obstacle === obstacle) {
      return this.#last.name;
    }
    const step: Step = {previous: this.#last?.name, inputs: this.#inputs.put(this.#unwritten), obstacle};
    this.#last = {name: this.#shelf.put(step), obstacle};
    this.#unwritten = [];
    this.#known.add(this.#last.name);
    return this.#last.name;
  }

  /** If all inputs up to this step are unchanged, they become this process's. */
  #adopt(lastStep: string): boolean {
    const chain = new Map<string, Input[][]>();
    for (let name: string | undefined = lastStep; name && !this.#known.has(name);) {
      const step = this.#stepOf(name);
      if (!step?.lists) return false;
      if (this.#checker.changesInAll(step.lists).length > 0) return false;
      chain.set(name, step.lists);
      name = step.previous;
    }
    for (const [name, lists] of chain) {
      this.#known.add(name);
      const obstacle = this.#stepOf(name)?.obstacle;
      if (obstacle) this.adopted.loseTrack(obstacle);
      for (const inputs of lists.filter(each => !this.#adoptedLists.has(each))) {
        this.#adoptedLists.add(inputs);
        for (const input of inputs) if (!isOfFile(input) || !this.#tools.has(input)) this.adopted.add(input);
      }
    }
    return true;
  }

  #stepOf(name: string): (Step & {lists?: Input[][]}) | undefined {
    return getOrCreate(this.#steps, name, () => {
      const step = this.#shelf.get<Step>(name);
      return step && {...step, lists: this.#inputs.get(step.inputs)};
    });
  }
}

function readVersions(file: string): Version[] {
  try {
    return (parse(readBytes(file).toString()) as Version[]).filter(
      ({suffix, step}) => /^_\w+$/.test(suffix) && step,
    );
  } catch {
    return [];
  }
}
