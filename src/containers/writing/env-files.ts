import { imported } from '../../wire/code/code';
import { restyle, type ContainerFile } from './container-file';
import { bindsImport } from '../reading/layout';

export const DOTENV = 'dotenv';

export function addEnvFileLoading(file: ContainerFile): void {
  if (file.module.bindings.has('loadEnvFiles')) return;
  const config = file.print([imported({ specifier: DOTENV, exported: 'config', local: 'loadDotenv' })]);
  const name = (suffix: string): string =>
    file.dialect.es5 ? `'.env.' + environment${suffix && ` + '${suffix}'`}` : `\`.env.\${environment}${suffix}\``;
  // This suits every dotenv: it takes a list of paths only from 16.4.3, and the types of an older one reject `quiet`
  // in a literal argument.
  const text = `/** Real variables win, then the first file to set one. Tests skip .env.local so that they are the same everywhere. */
function loadEnvFiles()${file.typed(': void')} {
  const environment = process.env.NODE_ENV || 'development';
  const shared = environment === 'test' ? ['.env'] : ['.env.local', '.env'];
  const paths = [${name('.local')}, ${name('')}].concat(shared);
  paths.forEach(${file.dialect.es5 ? 'function (path)' : '(path) =>'} {
    const options = { ${file.dialect.es5 ? 'path: path' : 'path'}, quiet: true };
    ${config}(options);
  });
}

loadEnvFiles();`;
  const { module } = file;
  // Parameters read the environment as the file loads, so this comes before everything else.
  file.declare(
    restyle(text, file.dialect),
    module.program.body.find((statement) => !bindsImport(statement, module)),
  );
}
