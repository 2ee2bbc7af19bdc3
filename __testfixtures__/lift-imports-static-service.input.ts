class Tickets {
  private static last = 0;

  static issue(): number {
    return ++Tickets.last;
  }
}

export class Desk {
  greet(name: string): string {
    return `${name} has ticket ${Tickets.issue()}`;
  }
}

console.log(new Desk().greet('Ada'), new Desk().greet('Grace'));
