const { asValue, createContainer } = require('awilix');

const container = createContainer();
container.register({ clock: asValue({ now: () => 'noon' }) });

class Receipt {
  print() {
    // eslint-disable-next-line no-console
    console.log(`Thank you.
Printed at ${container.resolve('clock').now()}`);
  }
}

new Receipt().print();
