import {createRunner} from './jest/runner/runnerClass';

/** This public type does not refer to Jest's types, because users may have any version of Jest. */
interface RunnerClass {
  new (globalConfig: object, context: object): object;
  readonly default: RunnerClass;
}

// The class is the module and also its `default`, so that `require`, `require().default` and `import` all give it.
export = Object.defineProperty(createRunner, 'default', {value: createRunner}) as unknown as RunnerClass;
