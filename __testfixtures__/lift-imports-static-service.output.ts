class Tickets {
  private static last = 0;

  static issue(): number {
    return ++Tickets.last;
  }
}

export class Desk {
  constructor(private readonly tickets = Tickets) {}

  greet(name: string): string {
    return `${name} has ticket ${this.tickets.issue()}`;
  }
}

console.log(new Desk().greet('Ada'), new Desk().greet('Grace'));
