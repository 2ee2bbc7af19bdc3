import type { PackageKnowledge } from '../package-knowledge';

export const values: PackageKnowledge[] = [
  { names: /^rxjs$/, values: { are: 'a stream or a bag of subscriptions', except: /Scheduler$|^WebSocket/ } },
  {
    names: /^(three|pixi\.js|@pixi\/.+|phaser|babylonjs|@babylonjs\/.+|konva|fabric|matter-js|cannon-es|excalibur)$/,
    values: { are: 'part of a scene', except: /(Renderer|Loader|Controls|Composer|Engine|Application|Game)$/ },
  },
  {
    names: /^(pdfkit|pdf-lib|jspdf|exceljs|docx|pptxgenjs|jszip|rss|feed|form-data)$/,
    values: { are: 'a document', except: /(Reader|Writer)$/ },
  },
  { names: /^(node-cache|(quick-)?lru(-cache)?|mnemonist|immutable)$/, values: { are: 'a collection in memory' } },
  { names: /^prom-client$/, values: { are: 'a metric', except: /(Registry|Pushgateway)$/ } },
  { names: /^@angular\/forms$/, values: { are: 'the state of a form', except: /Builder$/ } },
];
