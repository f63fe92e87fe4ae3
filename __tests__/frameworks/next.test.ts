import {installFramework, recipeBlocks, testRecipe} from './frameworkProject';
import {REACT_APP, REACT_PACKAGES} from './reactApp';

const [config, command] = recipeBlocks('Next.js');

const newProject = installFramework(
  'next',
  {...REACT_PACKAGES, next: '16.5.3', jest: '30.5.2', 'jest-environment-jsdom': '30.5.2'},
  {
    ...REACT_APP,
    'package.json': {private: true, scripts: {test: 'jest'}},
    'jest.config.js': config,
    'jest.setup.js': "import '@testing-library/jest-dom';",
    'src/app/page.js': "export {default} from '../App';",
  },
);

testRecipe(newProject, {command, testFile: 'src/App.test.js'});
