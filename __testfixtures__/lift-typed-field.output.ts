interface Notifier {
  notify(text: string): void;
}

class SmsGateway implements Notifier {
  notify(text: string): void {
    console.log(`sms: ${text}`);
  }
}

export class Alerts {
  constructor(private readonly notifier: Notifier = new SmsGateway()) {}

  raise(text: string): void {
    this.notifier.notify(text.toUpperCase());
  }
}

new Alerts().raise('disk full');
