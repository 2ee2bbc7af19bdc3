const { asValue, createContainer } = require('awilix');

const container = createContainer();
container.register({ clock: asValue({ now: () => 'noon' }) });

class Receipt {
  print() {
    // TODO(unnew): Receipt looks up clock in the awilix container, so no signature shows that it is needed.
    // eslint-disable-next-line no-console
    console.log(`Thank you.
Printed at ${container.resolve('clock').now()}`);
  }
}

new Receipt().print();
