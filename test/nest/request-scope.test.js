const { testCases } = require('./cases');

const counting = (mailer) => ({
  code: `${mailer}
@Controller()
class Home {
  private readonly mailer = new Mailer();
  private calls = 0;
  @Get() index() { return \`\${this.mailer.send()} \${++this.calls}\`; }
}
@Module({ controllers: [Home] })
class App {}
export const run = () => request(App, '/', '/');
`,
  prints: ['sent 1', 'sent 2'],
  has: 'useClass: Mailer, scope: Scope.TRANSIENT',
});

testCases({
  'a scope that comes from a guard': {
    code: `@Injectable({ scope: Scope.REQUEST })
class Guard { canActivate() { return true; } }
@Controller()
@Nest.UseGuards(Guard)
class Home {
  private readonly mailer = new Mailer();
  @Get() index() { return this.mailer.send(); }
}
@Module({ controllers: [Home] })
class App {}
export const run = () => request(App, '/', '/');
`,
    prints: ['made local', 'local#1', 'made local', 'local#2'],
    has: 'constructor(',
  },
  "a dependency's own scope does not spread to its user": counting(`@Injectable({ scope: Scope.REQUEST })
export class Mailer { send() { return 'sent'; } }`),
  'nor does one that it inherits': counting(`@Injectable({ scope: Scope.REQUEST })
class Base {}
export class Mailer extends Base { send() { return 'sent'; } }`),
});
