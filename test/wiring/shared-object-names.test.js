const { makeProject, runScript } = require('../support');
const { rewrite } = require('../support/engine');

test('a parameter called just `model` or `service` is registered under the name of its object', async () => {
  const project = makeProject({
    'package.json': '{ "private": true, "main": "main.js", "dependencies": { "mongoose": "8" } }',
    'node_modules/mongoose/index.js': "exports.model = () => ({ find: () => 'real' });\n",
    'models.js': "exports.Note = require('mongoose').model('Note');\n",
    'mail-service.js': `class MailService {
  send(text) {
    console.log('sent', text);
  }
}
module.exports = new MailService();
`,
    'notes.js': `const mailService = require('./mail-service');
const { Note } = require('./models');
class Notes {
  constructor(model = Note, service = mailService) {
    this.model = model;
    this.service = service;
  }
  mail() {
    this.service.send(this.model.find());
  }
}
module.exports = { Notes };
`,
    'main.js': "const { Notes } = require('./notes');\nnew Notes().mail();\n",
  });
  await rewrite(project.root, 'migrate', { imports: true });
  const script = `require('./container').createContainer({
      noteModel: () => ({ find: () => 'fake' }),
      mailService: () => ({ send: (text) => console.log('kept', text) }),
    }).notes().mail();`;
  expect(runScript(project, script)).toBe('kept fake\n');
});
