const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { makeProject, runCli } = require('../support');
const { PLAIN_ENV } = require('../support/run');
const { runEdits, startEdits, until } = require('./support');

const FILES = { 'a.js': 'old a\n', 'lib/b.js': 'old b\n' };
const CLASSES = {
  A: [['a.js', 'old', 'new']],
  B: [
    ['lib/b.js', 'old', 'new'],
    ['made/up/container.js', null, 'container\n'],
  ],
};
const WRITTEN = { 'a.js': 'new a\n', 'lib/b.js': 'new b\n', 'made/up/container.js': 'container\n' };
const APP = {
  'main.js': `class Mailer { send() { require('fs').writeSync(1, 'sent'); } }
class Shop {
  constructor() { this.mailer = new Mailer(); }
  order() { this.mailer.send(); }
}
new Shop().order();
`,
};
const BIN = path.join(__dirname, '../../bin/unnew.js');
const DISK_CALLS = ['renameSync', 'fsyncSync', 'unlinkSync'];

const write = (project, faults) => runEdits(project, CLASSES, ['--write'], { faults });
const undo = (project) => runCli(project, ['undo']);

function fresh() {
  const project = makeProject(FILES);
  const old = project.snapshot();
  return { project, old, written: { ...old, ...WRITTEN } };
}

describe('a write', () => {
  test('is undone whole, with the files and folders it created', () => {
    const { project, old, written } = fresh();
    expect(write(project).status).toBe(0);
    expect(project.snapshot()).toEqual(written);
    expect(undo(project)).toMatchObject({ status: 0, stderr: 'Restored 2 files and removed made/up/container.js.\n' });
    expect(project.snapshot()).toEqual(old);
    expect([project.exists('made'), project.exists('.unnew')]).toEqual([false, false]);
    expect(undo(project)).toMatchObject({ status: 0, stderr: 'Nothing to undo.\n' });
  });

  test('leaves nothing of its own for git to see', () => {
    const { project } = fresh();
    write(project);
    const git = (...args) => execFileSync('git', args, { cwd: project.root, encoding: 'utf8' });
    git('init', '-q');
    expect(project.exists('.unnew/journal.json')).toBe(true);
    expect(git('status', '--porcelain', '-uall')).not.toContain('unnew');
  });

  test('keeps its copies of the files from other users', () => {
    const { project } = fresh();
    write(project);
    expect(fs.statSync(project.path('.unnew/journal.json')).mode & 0o077).toBe(0);
  });

  test('that is saved exits with 0, even if its diff cannot be printed', () => {
    const project = makeProject(APP);
    const readOnly = fs.openSync(project.path('package.json'), 'r');
    const stdio = ['ignore', readOnly, 'pipe'];
    const run = (...flags) =>
      spawnSync(process.execPath, [BIN, 'lift', ...flags], { cwd: project.root, env: PLAIN_ENV, stdio });
    expect(run().status).toBe(2);
    const { status, stderr } = run('--write');
    fs.closeSync(readOnly);
    expect([status, String(stderr)]).toEqual([0, expect.stringContaining('the change is saved, but')]);
    expect(project.read('main.js')).toContain('constructor(mailer = new Mailer())');
  });

  test('to a project in another folder names an undo that works from here', () => {
    const project = makeProject({ 'my api/package.json': { private: true }, 'my api/main.js': APP['main.js'] });
    const old = project.snapshot();
    expect(runCli(project, ['lift', 'my api', '--write']).stderr).toContain("`unnew undo 'my api'` takes this back");
    runCli(project, ['undo', 'my api']);
    expect(project.snapshot()).toEqual(old);
  });

  test('of nothing keeps the last write undoable', () => {
    const { project, old } = fresh();
    write(project);
    expect(runEdits(project, {}, ['--write']).stderr).toContain('Nothing to change.');
    undo(project);
    expect(project.snapshot()).toEqual(old);
  });

  test('keeps modes and links, as does undo', () => {
    const project = makeProject({ 'real.js': 'old a\n', 'lib/b.js': 'old b\n' });
    fs.symlinkSync('real.js', project.path('a.js'));
    fs.chmodSync(project.path('lib/b.js'), 0o772);
    const state = () => [
      fs.readlinkSync(project.path('a.js')),
      project.read('real.js'),
      fs.statSync(project.path('lib/b.js')).mode & 0o777,
    ];
    write(project);
    expect(state()).toEqual(['real.js', 'new a\n', 0o772]);
    undo(project);
    expect(state()).toEqual(['real.js', 'old a\n', 0o772]);
  });

  test('changes nothing if one file is read-only', () => {
    const { project, old } = fresh();
    fs.chmodSync(project.path('lib/b.js'), 0o444);
    expect(write(project)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: 'Cannot write lib/b.js: it is read-only. Nothing was written.\n',
    });
    expect(project.snapshot()).toEqual(old);
  });

  test.each([
    ['lib/b.js', 1, 'edited'],
    ['lib/b.js', 2, 'edited'],
    ['made/up/container.js', 2, 'created'],
  ])('does not overwrite %s, saved by the user at rename %i', (file, at, verb) => {
    const { project, old } = fresh();
    const { status, stderr } = write(project, [{ calls: ['renameSync'], at, edit: [file, 'mine\n'] }]);
    expect(status).toBe(2);
    expect(stderr).toContain(`${file}: it was ${verb} while unnew was running`);
    expect(project.snapshot()).toEqual({ ...old, [file]: 'mine\n' });
  });

  test.each([
    ['a.js', 'a.js'],
    ['lib', 'lib'],
    ['made', '.'],
    ['made', 'nowhere'],
    ['.unnew', '.'],
  ])('does not follow %s out of the project (to %s)', (link, target) => {
    const { project } = fresh();
    const outside = makeProject(FILES);
    const before = fs.readdirSync(outside.root, { recursive: true });
    const old = outside.snapshot();
    fs.rmSync(project.path(link), { recursive: true, force: true });
    fs.symlinkSync(outside.path(target), project.path(link));
    const { status, stderr } = write(project);
    expect(stderr).toMatch(/outside the project|broken symbolic link|must be a folder/);
    expect(status).toBe(2);
    expect(outside.snapshot()).toEqual(old);
    expect(fs.readdirSync(outside.root, { recursive: true })).toEqual(before);
  });
});

describe('a fault at each step', () => {
  test('kill during a write: the next run finds it finished or restores it', () => {
    let halfWritten = 0;
    for (let at = 1; ; at++) {
      const { project, old, written } = fresh();
      if (write(project, [{ calls: DISK_CALLS, at, kill: true }]).signal !== 'SIGKILL') break;
      const finished = project.exists('.unnew/journal.json');
      if (project.read('a.js') === 'new a\n' && project.read('lib/b.js') === 'old b\n') halfWritten += 1;
      expect(runEdits(project, {}).status).toBe(0);
      expect(project.snapshot()).toEqual(finished ? written : old);
      expect(project.exists('made')).toBe(finished);
    }
    expect(halfWritten).toBe(1);
  });

  test('kill during undo: another undo finishes it', () => {
    let at = 1;
    for (; ; at++) {
      const { project, old } = fresh();
      write(project);
      const faults = [{ calls: DISK_CALLS, at, kill: true }];
      if (runEdits(project, {}, ['--undo'], { faults }).signal !== 'SIGKILL') break;
      expect(undo(project).status).toBe(0);
      expect(project.snapshot()).toEqual(old);
    }
    expect(at).toBeGreaterThan(5);
  });

  test.each(['fsyncSync', 'renameSync'])('Ctrl-C during undo, at %s, lets it finish', (call) => {
    const { project, old } = fresh();
    write(project);
    expect(runEdits(project, {}, ['--undo'], { faults: [{ calls: [call], at: 2, kill: 'SIGINT' }] }).status).toBe(0);
    expect(project.snapshot()).toEqual(old);
  });

  test('disk full during undo: the write stays whole, and can still be undone', () => {
    const { project, old, written } = fresh();
    write(project);
    const faults = [{ calls: ['writeFileSync'], at: 3, code: 'ENOSPC' }];
    expect(runEdits(project, {}, ['--undo'], { faults }).status).toBe(2);
    runEdits(project, {});
    expect(project.snapshot()).toEqual(written);
    undo(project);
    expect(project.snapshot()).toEqual(old);
  });

  test.each([
    ['once', 1],
    ['for good', 1000],
  ])('disk full %s: every file is old, at once or after the next run', (_, times) => {
    let at = 1;
    for (; ; at++) {
      const { project, old } = fresh();
      const calls = ['writeFileSync', 'renameSync', 'fsyncSync'];
      const { status, stderr } = write(project, [{ calls, at, code: 'ENOSPC', times }]);
      if (status === 0) break;
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^Cannot write \S+: the disk is full\..*\n$/)]);
      if (stderr.includes('the next run')) runEdits(project, {});
      expect(project.snapshot()).toEqual(old);
    }
    expect(at).toBeGreaterThan(10);
  });

  test('a command that is no codemod restores a killed write too', () => {
    const { project } = fresh();
    write(project, [{ calls: ['renameSync'], at: 3, kill: true }]);
    expect(project.read('a.js')).toBe('new a\n');
    expect(runCli(project, ['init']).stderr).toContain('An earlier write was cut short');
    expect(project.read('a.js')).toBe('old a\n');
  });

  test('recovery leaves a file that was edited after the kill, and keeps its old text', () => {
    const { project, old } = fresh();
    write(project, [{ calls: ['renameSync'], at: 4, kill: true }]);
    project.write({ 'a.js': 'new a, and mine\n' });
    const { stderr } = runEdits(project, {});
    expect(project.snapshot()).toEqual({ ...old, 'a.js': 'new a, and mine\n' });
    expect(project.read(/a\.js was edited since.* is in (\S+)\./.exec(stderr)[1])).toBe('old a\n');
  });
});

describe('undo', () => {
  test.each(['lib/b.js', 'made/up/container.js'])('changes nothing while %s holds an edit', (file) => {
    const { project, old, written } = fresh();
    write(project);
    project.write({ [file]: 'mine\n' });
    expect(undo(project)).toMatchObject({ status: 2, stderr: expect.stringContaining(file) });
    expect(project.snapshot()).toEqual({ ...written, [file]: 'mine\n' });
    project.write({ [file]: WRITTEN[file] });
    undo(project);
    expect(project.snapshot()).toEqual(old);
  });

  const VERSION_1 = fs.readFileSync(path.join(__dirname, 'fixtures/journal-v1.json'), 'utf8');

  test.each(['journal.json', 'pending.json'])('opens a stored %s of version 1', (name) => {
    const { project, old } = fresh();
    project.write({ ...WRITTEN, [`.unnew/${name}`]: VERSION_1 });
    expect(undo(project).status).toBe(0);
    expect(project.snapshot()).toEqual(old);
  });

  test.each([
    ['is cut short', VERSION_1.slice(0, 100), 'is damaged'],
    ['has lost part of a file', VERSION_1.replace('b2xkIGEK', 'b2xkI'), 'is damaged'],
    ['is newer', VERSION_1.replace('"version": 1', '"version": 2'), 'has version 2'],
  ])('refuses a journal that %s', (_, journal, message) => {
    const { project, written } = fresh();
    project.write({ ...WRITTEN, '.unnew/journal.json': journal });
    expect(undo(project)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(project.snapshot()).toEqual(written);
  });

  test('refuses a journal that names files beyond the sources', () => {
    const outside = makeProject({ 'a.js': 'new a\n' });
    const relative = `../${path.basename(outside.root)}/a.js`;
    for (const target of [relative, outside.path('a.js'), 'link/a.js', '.git/a.js']) {
      const { project } = fresh();
      fs.symlinkSync(outside.root, project.path('link'));
      const journal = VERSION_1.replace('"a.js"', JSON.stringify(target));
      project.write({ ...WRITTEN, '.git/a.js': 'new a\n', '.unnew/journal.json': journal });
      expect(undo(project)).toMatchObject({ status: 2, stderr: expect.stringContaining(`names ${target}`) });
      expect([outside.read('a.js'), project.read('.git/a.js')]).toEqual(['new a\n', 'new a\n']);
    }
  });
});

describe('the lock', () => {
  test('keeps others out while a run lives, and not after it is killed', async () => {
    const { project, old, written } = fresh();
    const first = startEdits(project, CLASSES, ['--write', '--interactive']);
    await until(() => first.stderr().includes('(a)ccept'));
    expect(write(project)).toMatchObject({ status: 2, stderr: expect.stringContaining(`process ${first.child.pid}`) });
    expect(project.snapshot()).toEqual(old);
    first.child.kill('SIGKILL');
    await first.ended;
    expect(write(project).status).toBe(0);
    expect(project.snapshot()).toEqual(written);
    expect(fs.readdirSync(project.path('.unnew')).sort()).toEqual(['.gitignore', 'journal.json']);
  });

  test('lets runs that start together each write whole or not at all', async () => {
    const project = makeProject({ 'a.js': '$', 'b.js': '$' });
    const marks = ['p', 'q', 'r', 's'];
    const edits = (mark) => ({ A: ['a.js', 'b.js'].map((file) => [file, '$', `${mark}$`]) });
    const results = await Promise.all(marks.map((mark) => startEdits(project, edits(mark), ['--write']).ended));
    const winners = marks.filter((_, index) => results[index].status === 0);
    for (const { status, stderr } of results) if (status !== 0) expect(stderr).toContain('Another unnew');
    expect(winners).not.toEqual([]);
    expect([...project.read('a.js')].sort()).toEqual(['$', ...winners]);
    expect(project.read('b.js')).toBe(project.read('a.js'));
  });
});
