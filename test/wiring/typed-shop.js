/** A TypeScript program whose classes take their dependencies already, so that only the config can wire them. */
const files = {
  'src/contracts.ts': `
    export interface Mailer {
      send(text: string): string;
    }

    export interface Check {
      run(): string;
    }`,
  'src/mail.ts': `
    import type { Mailer } from './contracts.js';

    export class SmtpMailer implements Mailer {
      constructor(private readonly host: string) {}
      send(text: string): string {
        console.log('connect', this.host);
        return \`smtp \${text}\`;
      }
    }

    export class FileMailer implements Mailer {
      send(text: string): string {
        console.log('open');
        return \`file \${text}\`;
      }
    }

    export class RetryingMailer implements Mailer {
      constructor(
        private readonly inner: Mailer,
        private readonly attempts: number,
      ) {}
      send(text: string): string {
        return \`\${this.attempts}x \${this.inner.send(text)}\`;
      }
    }`,
  'src/checks.ts': `
    import type { Check } from './contracts.js';

    export class StockCheck implements Check {
      run(): string {
        return 'stock';
      }
    }

    export class FraudCheck implements Check {
      run(): string {
        return 'fraud';
      }
    }`,
  'src/pool.ts': `
    export class Pool {
      private queries = 0;
      constructor(private readonly url: string) {}
      query(): string {
        return \`\${this.url}#\${++this.queries}\`;
      }
    }`,
  'src/services/checkout-service.ts': `
    import type { Check, Mailer } from '../contracts.js';
    import type { Pool } from '../pool.js';

    export class CheckoutService {
      constructor(
        private readonly mailer: Mailer,
        private readonly checks: Check[],
        private readonly primary: Pool,
        private readonly replica: Pool,
      ) {}
      buy(): void {
        console.log(this.checks.map((check) => check.run()).join(), this.primary.query(), this.replica.query());
        console.log(this.mailer.send('receipt'));
      }
    }`,
  'src/fake-mailer.ts': `
    console.log('fake loaded');

    export class FakeMailer {
      send(text: string): string {
        return \`fake \${text}\`;
      }
    }`,
  'src/main.ts': 'export {};\n',
};

const config = {
  autowire: ['src/services'],
  aliases: { Mailer: 'SmtpMailer' },
  parameters: { mailHost: 'smtp.example.com', attempts: '%env(int:ATTEMPTS)%' },
  bind: { $host: '%mailHost%', 'Pool $replica': '@replicaPool', Pool: '@primaryPool' },
  services: {
    primaryPool: { class: 'Pool', arguments: { url: 'primary' }, lifetime: 'singleton' },
    replicaPool: { class: 'Pool', arguments: { url: 'replica' } },
    RetryingMailer: { decorates: 'SmtpMailer', arguments: { attempts: '%attempts%' } },
  },
  environments: {
    test: { services: { Mailer: 'FakeMailer' } },
    staging: { parameters: { mailHost: 'staging.example.com' } },
  },
  dotenv: true,
};

module.exports = { config, files };
