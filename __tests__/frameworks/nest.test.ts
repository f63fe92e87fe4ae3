import {installFramework, recipeBlocks, testRecipe} from './frameworkProject';

const [addedToPackageJson, command] = recipeBlocks('NestJS');

/** What `nest new` writes, from @nestjs/schematics 11.1.0. */
const GENERATED_CONFIG = {
  moduleFileExtensions: ['js', 'json', 'ts'],
  rootDir: 'src',
  testRegex: '.*\\.spec\\.ts$',
  transform: {'^.+\\.(t|j)s$': 'ts-jest'},
  collectCoverageFrom: ['**/*.(t|j)s'],
  coverageDirectory: '../coverage',
  testEnvironment: 'node',
};

const newProject = installFramework(
  'nest',
  {
    '@nestjs/common': '11.2.14',
    '@nestjs/core': '11.2.14',
    '@nestjs/testing': '11.2.14',
    'reflect-metadata': '0.2.2',
    rxjs: '7.8.2',
    jest: '30.5.2',
    'ts-jest': '29.4.15',
    typescript: '5.9.3',
  },
  {
    'package.json': {
      private: true,
      scripts: {test: 'jest', 'test:cov': 'jest --coverage'},
      jest: {...GENERATED_CONFIG, ...JSON.parse(addedToPackageJson).jest},
    },
    'tsconfig.json': {
      compilerOptions: {
        module: 'nodenext',
        moduleResolution: 'nodenext',
        target: 'ES2023',
        isolatedModules: true,
        emitDecoratorMetadata: true,
        experimentalDecorators: true,
        sourceMap: true,
      },
    },
    'src/app.service.ts': `import {Injectable} from '@nestjs/common';

@Injectable()
export class AppService {
  price(count: number): number {
    if (count < 0) {
      throw new Error('negative count');
    }
    return count * 2;
  }
}
`,
    'src/app.service.spec.ts': `import {Test} from '@nestjs/testing';
import {AppService} from './app.service';

let service: AppService;

beforeEach(async () => {
  const app = await Test.createTestingModule({providers: [AppService]}).compile();
  service = app.get(AppService);
});

test('is provided', () => {
  console.log('checking');
  expect(service).toBeDefined();
});

test('the price (net)', () => {
  expect(service.price(1)).toBe(2);
});
`,
    'src/other.spec.ts': "test('other', () => {});",
  },
);

testRecipe(newProject, {command, testFile: 'src/app.service.spec.ts'});

test('shard files are written below src, and merge from there', async () => {
  const project = newProject();
  for (const shard of ['1/2', '2/2']) {
    expect(await project.shell(`npm test -- --shard=${shard}`)).toMatchObject({status: 0});
  }
  expect(await project.shell('npx jest-debrief merge src/debrief-shards')).toMatchObject({status: 0});
  expect(project.read('report.html')).toContain('Tests: 3, Passes: 3, Failures: 0');
});
