const fs = require('node:fs');
const path = require('node:path');
const { REPOSITORY, makeProject, runNode, unnew } = require('../support');

test('the walk-through works as it is written', () => {
  const project = makeProject({});
  fs.cpSync(path.join(REPOSITORY, 'examples/bookshop'), project.root, { recursive: true });
  const page = fs.readFileSync(path.join(REPOSITORY, 'docs/walk-through.md'), 'utf8');
  const blocks = (language) =>
    [...page.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map((it) => it[1]);

  const commands = blocks('sh')
    .join('')
    .match(/(?<=^unnew ).*/gm);
  const wordsOf = (command) => command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  const output = commands.map((command) => unnew(project, ...wordsOf(command))).join('');
  expect(output).toContain(blocks('text')[0]);

  project.write({ 'test/fakes.test.js': blocks('js')[0] });
  const { stdout } = runNode(project, ['--test', '--test-reporter=tap', 'test/fakes.test.js', 'test/orders.test.js']);
  expect(project.read('test/orders.test.js')).toContain(blocks('text').at(-1));
  expect(stdout).toContain('# pass 2\n# fail 0');
});
