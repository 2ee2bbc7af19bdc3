/** A JavaScript program with hard-wired dependencies: one that counts, one without state, and one made per call. */
module.exports = {
  'database.js': `
    export class Database {
      constructor(url) {
        this.url = url;
        this.queries = 0;
      }
      query() {
        console.log('query', this.url, ++this.queries);
      }
    }`,
  'mailer.js': `
    export class Mailer {
      send(text) {
        console.log('mail', text);
      }
    }`,
  'writer.js': `
    export class ReportWriter {
      constructor(title) {
        this.title = title;
        this.lines = 0;
      }
      write() {
        console.log('write', this.title, ++this.lines);
      }
    }`,
  'orders.js': `
    import { Database } from './database.js';

    export class OrderRepository {
      constructor() {
        this.database = new Database('db://shop');
      }
      save() {
        this.database.query();
      }
    }`,
  'shop.js': `
    import { Database } from './database.js';
    import { Mailer } from './mailer.js';
    import { OrderRepository } from './orders.js';
    import { ReportWriter } from './writer.js';

    export class Shop {
      constructor() {
        this.orders = new OrderRepository();
        this.database = new Database('db://shop');
        this.mailer = new Mailer();
      }
      sell(item) {
        this.orders.save();
        this.database.query();
        this.mailer.send(item);
        const writer = new ReportWriter(item);
        writer.write();
      }
    }`,
  'main.js': `
    import { Shop } from './shop.js';

    new Shop().sell('tea');`,
};
