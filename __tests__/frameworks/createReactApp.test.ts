import {installFramework, recipeBlocks, testRecipe} from './frameworkProject';
import {REACT_APP, REACT_PACKAGES} from './reactApp';

const [packageJson, setupTests, command, commandWithOption] = recipeBlocks('Create React App');

const newProject = installFramework(
  'create-react-app',
  {...REACT_PACKAGES, 'react-scripts': '5.0.1'},
  {...REACT_APP, 'package.json': packageJson, 'src/setupTests.js': setupTests},
);

testRecipe(newProject, {command, testFile: 'src/App.test.js'});

test('an option comes from the environment', async () => {
  const project = newProject();
  expect(await project.shell(commandWithOption)).toMatchObject({status: 0});
  expect(project.read('junit.xml')).toContain('shows the total');
});

test('a path after the script chooses tests, and is not taken for a reporter', async () => {
  const project = newProject();
  expect(await project.shell('npm test -- other --watchAll=false')).toMatchObject({status: 0});
  expect(project.json('out.json').counts.tests).toBe(1);
});

test('without a script, the rerun command of a CI run does not start watch mode', async () => {
  const project = newProject();
  project.write({'src/other.test.js': "test('other', () => expect(1).toBe(2));"});
  const {stdout} = await project.shell(
    'CI=true npx react-scripts test --reporters=default --reporters=jest-debrief',
  );
  const [, rerunCommand] = /^Rerun: (.*)/m.exec(stdout);
  expect(rerunCommand).toContain('--watchAll=false');
  expect(await project.shell(rerunCommand)).toMatchObject({
    status: 1,
    output: expect.stringMatching(/^Tests: +1 failed, 1 total/m),
  });
});
