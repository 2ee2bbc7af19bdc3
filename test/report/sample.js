'use strict';

// Reports made from a few lines, so that metrics and renderers are tested apart from the analysis.
const { assembleReport } = require('../../dist/report/build/assemble');

/** `dir/Name` is the class Name in dir/Name.js; `pkg:Name` is a third-party class. */
function declare(spec, touches = []) {
  const [, source, name] = /^(?:(\w+):)?(?:.*\/)?([^/]+)$/s.exec(spec);
  if (source)
    return { id: `${source}#${name}`, name, file: null, line: null, package: source, selected: false, touches, io: [] };
  return {
    id: `${spec}.js#${name}`,
    name,
    file: `${spec}.js`,
    line: 1,
    package: null,
    selected: true,
    touches,
    io: [],
  };
}

const KINDS = {
  injects: { kind: 'constructed', after: 'constructor-injected', verdict: 'inject' },
  creates: { kind: 'constructed', after: 'factory', verdict: 'factory' },
  stuck: { kind: 'constructed', after: 'constructed', verdict: 'blocked' },
  locates: { kind: 'located', after: 'located' },
  takes: { kind: 'constructor-injected', after: 'constructor-injected' },
  defaults: { kind: 'constructor-injected', after: 'constructor-injected', hasDefault: true },
  extends: { kind: 'inherited', after: 'inherited' },
};

/** Each link reads `From verb To`, with a verb from KINDS. */
function partsOf(links, { touches = {}, io = {}, ...rest } = {}) {
  const classes = new Map();
  const classOf = (spec) =>
    classes.get(spec) ?? classes.set(spec, { ...declare(spec, touches[spec]), io: io[spec] ?? [] }).get(spec);
  const parts = {
    project: 'shop',
    edges: [],
    cuts: [],
    sites: [],
    findings: [],
    sharing: [],
    entryPoints: [],
    skipped: [],
  };
  links.forEach((link, index) => {
    const [fromSpec, verb, toSpec] = link.split(' ');
    const [from, to, { kind, after, verdict, hasDefault = false }] = [classOf(fromSpec), classOf(toSpec), KINDS[verb]];
    const place = { file: from.file, line: index + 2, column: 5, owner: from.name, ownerId: from.id };
    parts.edges.push({ from: from.id, to: to.id, kind, after, hasDefault, viaInterface: false });
    if (verb === 'locates') {
      const wording = { message: `Looks \`${to.name}\` up.`, remedy: 'Pass it in.', subject: to.name };
      parts.findings.push({ rule: 'service-locator', ...place, endLine: place.line, endColumn: 20, ...wording });
    }
    if (!verdict) return;
    const target = { target: to.name, targetId: to.id, targetFile: to.file };
    const remedy = verdict === 'blocked' ? 'Move it by hand.' : null;
    const wording = { reason: `why-${verdict}`, message: `It ${verb} it.`, remedy, evidence: ['is stored in a field'] };
    parts.sites.push({ ...place, ...target, verdict, ...wording });
  });
  return { ...parts, files: classes.size, classes: [...classes.values()], ...rest };
}

const reportOf = (links, options) => assembleReport(partsOf(links, options));

const route = (name, does, liftedBy) => ({
  name,
  how: 'new',
  does: [does],
  inheritedFrom: null,
  liftedBy,
  reason: null,
  module: null,
});

const shop = () =>
  reportOf(
    [
      'src/App injects src/orders/Orders',
      'src/orders/Orders injects src/orders/Repository',
      'src/orders/Orders creates src/mail/Mailer',
      'src/orders/Orders stuck src/log/Logger',
      'src/orders/Orders locates src/log/Clock',
      'src/orders/Repository injects pg:Pool',
      'src/mail/Mailer extends src/mail/Transport',
      'src/log/Logger locates src/log/Clock',
      'src/log/Clock takes src/log/Logger',
    ],
    {
      touches: { 'pg:Pool': ['database'], 'src/mail/Transport': ['network'] },
      io: {
        'src/App': [route('Orders', 'database', 'migrate')],
        'src/orders/Orders': [route('Repository', 'database', 'migrate'), route('Mailer', 'network', 'migrate')],
        'src/orders/Repository': [route('Pool', 'database', 'migrate')],
      },
      cuts: [{ from: 'src/log/Clock.js#Clock', to: 'src/log/Logger.js#Logger' }],
      entryPoints: ['src/main.js'],
      skipped: [{ file: 'src/broken.js', line: 3, reason: 'Unexpected token' }],
    },
  );

/** Thousands of classes in nested folders, with a base class that nearly all of them share. */
function large() {
  const at = (index) => `src/area${index % 7}/part${index % 41}/Service${index}`;
  const links = Array.from({ length: 2500 }, (_, index) => [
    `${at(index)} extends src/base/Disposable`,
    `${at(index)} ${['injects', 'creates', 'stuck', 'locates'][index % 4]} ${at((index * 7 + 3) % 2500)}`,
    `${at(index)} injects ${at((index + 287) % 2500)}`,
  ]);
  return reportOf(links.flat());
}

const HOSTILE =
  '</script><img src=x onerror=window.hit=1><!-- "a" \'b\' | `c` [d](e) {0} &lt; %% \\N \u001b[31m\u009b\u202e\n\\';

/** Every piece of text that comes from the analysed project is awkward. */
function hostile() {
  const parts = partsOf(['odd/A stuck B', 'odd/A locates pkg:C'], {
    skipped: [{ file: 'odd', line: null, reason: 'odd' }],
  });
  const texts = 'project id name file package from to owner ownerId target targetId targetFile message remedy subject';
  const spoil = (key, value) => (texts.split(' ').includes(key) && value ? value + HOSTILE : value);
  const spoilt = JSON.parse(JSON.stringify(parts).replaceAll('odd', JSON.stringify(HOSTILE).slice(1, -1)), spoil);
  spoilt.sites[0].evidence = [HOSTILE];
  spoilt.classes[0].io = [{ ...route(HOSTILE, 'disk', null), inheritedFrom: HOSTILE }];
  const use = { user: HOSTILE, file: HOSTILE, line: 1 };
  spoilt.sharing = [{ target: HOSTILE, targetId: HOSTILE, stateless: false, uses: [use, use], warning: HOSTILE }];
  return assembleReport(spoilt);
}

module.exports = { partsOf, reportOf, shop, large, hostile, HOSTILE };
