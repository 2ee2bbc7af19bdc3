const { asValue, createContainer } = require('awilix');

const container = createContainer();
container.register({ mailer: asValue({ send: (text) => console.log(`mail: ${text}`) }) });

class Signup {
  constructor(mailer = container.resolve('mailer')) {
    this.mailer = mailer;
  }

  join(name) {
    this.mailer.send(`welcome, ${name}`);
  }
}

new Signup().join('Ada');
