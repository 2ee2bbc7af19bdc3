const { MATRIX, wiringProject } = require('./support');
const { runNode, whileBuilt } = require('../support');
const { config, files } = require('./typed-shop');

const MAIN = {
  plain: "import { container } from './container.js';\nconst checkout = () => container.checkoutService();",
  awilix: "import { container } from './container.js';\nconst checkout = () => container.resolve('checkoutService');",
  tsyringe:
    "import { container, TOKENS } from './container.js';\nconst checkout = () => container.resolve(TOKENS.checkoutService);",
  typedi:
    "import { container, TOKENS } from './container.js';\nconst checkout = () => container.get(TOKENS.checkoutService);",
  inversify:
    "import { container, TYPES } from './container.js';\nconst checkout = () => container.get(TYPES.checkoutService);",
};

test.each(MATRIX)(
  '%s, %s: aliases, bindings, named instances, tags and a decorator compile and run',
  (target, type) => {
    const app = wiringProject(files, { target, type, config });
    app.migrate();
    app.write({ 'src/main.ts': `${MAIN[target]}\ncheckout().buy();\ncheckout().buy();\n`, '.env': 'ATTEMPTS=3\n' });
    const [usual, staging, faked] = whileBuilt(app, () =>
      ['production', 'staging', 'test'].map((NODE_ENV) =>
        runNode(app, ['dist/main.js'], { env: { NODE_ENV } }).stdout.split('\n'),
      ),
    );
    const mail = ['connect smtp.example.com', '3x smtp receipt'];
    expect(usual).toEqual(['stock,fraud primary#1 replica#1', ...mail, 'stock,fraud primary#2 replica#1', ...mail, '']);
    expect(staging[1]).toBe('connect staging.example.com');
    expect(faked.slice(0, 3)).toEqual(['fake loaded', 'stock,fraud primary#1 replica#1', 'fake receipt']);
  },
);

test('converts environment variables from right to left', () => {
  const kinds = { a: 'int:A', b: 'float:B', c: 'bool:C', d: 'json:base64:D', e: 'csv:E', f: 'file:F' };
  const parameters = Object.fromEntries(Object.entries(kinds).map(([name, kind]) => [name, `%env(${kind})%`]));
  const app = wiringProject({ ...require('./shop'), 'secret.txt': 'hush' }, { config: { parameters } });
  app.migrate();
  const env = { A: '42', B: '0.5', C: 'yes', D: btoa('{"x":1}'), E: 'p,q', F: 'secret.txt' };
  const values = JSON.parse(app.probe('console.log(JSON.stringify(all.parameters));', env));
  expect(values).toMatchObject({ a: 42, b: 0.5, c: true, d: { x: 1 }, e: ['p', 'q'], f: 'hush' });
});

test('hands out only the roots, unless the config says otherwise', () => {
  const exposed = (settings) => {
    const app = wiringProject(require('./shop'), { config: settings });
    app.migrate();
    return app.probe('console.log(Object.keys(container).sort().join());');
  };
  expect(exposed({})).toBe('shop');
  expect(exposed({ services: { Mailer: { public: true } } })).toBe('mailer,shop');
  expect(exposed({ public: 'all' })).toBe('database,databaseUrl,mailer,orderRepository,reportWriter,shop');
});

const withService = (key, settings) => ({ services: { ...config.services, [key]: settings } });

test.each([
  [{ aliases: {} }, /Mailer is implemented by src\/mail.ts#SmtpMailer, src\/mail.ts#FileMailer; choose one/],
  [{ aliases: { Mailer: 'Pigeon' } }, /container.aliases.Mailer: there is no class "Pigeon"/],
  [{ bind: { Pool: '@primaryPool' } }, /cannot autowire `host` of SmtpMailer/],
  [{ bind: { ...config.bind, $host: '%nope%' } }, /container.bind.\$host: there is no parameter "nope"/],
  [{ parameters: { ...config.parameters, attempts: '%env(hex:A)%' } }, /parameters.attempts: "hex" is not one of/],
  [{ parameters: { ...config.parameters, attempts: '%attempts%' } }, /parameters.attempts: it refers to itself/],
  [
    withService('replicaPool', { class: 'Pool', arguments: { uri: 'x' } }),
    /arguments.uri: Pool has no such parameter; it has url/,
  ],
  [withService('replicaPool', { class: 'Pool', arguments: { url: '@CheckoutService' } }), /built from each other/],
  [withService('Nothing', { lifetime: 'singleton' }), /container.services.Nothing: there is no class or service/],
  [
    { environments: { test: { parameters: { nope: 1 } } } },
    /environments.test.parameters.nope: there is no such parameter/,
  ],
  [
    { environments: { test: { services: { Mailer: 'Pool' } } } },
    /Pool cannot be used, because its parameter `url` needs a value/,
  ],
  [{ file: '../outside.ts' }, /container.file: .* must be a JavaScript or TypeScript file in the project/],
])('rejects %j', (change, message) => {
  expect(() => wiringProject(files, { config: { ...config, ...change } }).migrate()).toThrow(message);
});

test.each([false, true])('scopes of a plain container are typed (isolatedDeclarations: %s)', (isolatedDeclarations) => {
  const replicaPool = { ...config.services.replicaPool, lifetime: 'scoped' };
  const compilerOptions = { isolatedDeclarations, declaration: true };
  const app = wiringProject(files, {
    compilerOptions,
    config: { ...config, ...withService('replicaPool', replicaPool) },
  });
  app.migrate();
  const body =
    'const scope = container.createScope();\nfor (const from of [scope, scope, container.createScope()]) from.checkoutService().buy();';
  app.write({ 'src/main.ts': `import { container } from './container';\n\n${body}\n` });
  expect(app.run().match(/primary.*/g)).toEqual(['primary#1 replica#1', 'primary#2 replica#2', 'primary#3 replica#1']);
});

test('a new implementation joins the list of its interface, and one taken out by hand stays out', () => {
  const app = wiringProject(files, { config });
  app.migrate();
  app.edit('src/container.ts', '[services.stockCheck(), ', '[');
  app.write({
    'src/checks.ts': `${app.read('src/checks.ts')}\nexport class AgeCheck implements Check {\n  run = () => 'age';\n}\n`,
    'src/main.ts': `${MAIN.plain}\ncheckout().buy();\n`,
  });
  app.migrate();
  expect(app.run()).toMatch(/^fraud,age /);
});
