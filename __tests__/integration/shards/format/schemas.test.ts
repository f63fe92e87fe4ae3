import path from 'node:path';
import ts from 'typescript';
import {REPOSITORY} from '../../../support/files';

test('a new optional field of the model does not compile until the shard format has it', () => {
  const model = path.join(REPOSITORY, 'src/model/testFile.ts');
  const {config} = ts.readConfigFile(path.join(REPOSITORY, 'tsconfig.json'), ts.sys.readFile);
  const {options} = ts.parseJsonConfigFileContent(config, ts.sys, REPOSITORY);
  const host = ts.createCompilerHost(options);
  host.readFile = file => {
    const text = ts.sys.readFile(file);
    return file === model ? `${text}\nexport interface LogEntry {colour?: string}` : text;
  };
  const schemas = path.join(REPOSITORY, 'src/shards/format/schemas.ts');
  const program = ts.createProgram([schemas], options, host);

  const errors = program.getSemanticDiagnostics(program.getSourceFile(schemas));
  expect(errors.map(({messageText}) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([
    expect.stringContaining('missing field: tests.logs.colour'),
  ]);
});
