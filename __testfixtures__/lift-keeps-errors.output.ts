class QuotaError extends Error {}

export class Quota {
  constructor(private readonly limit: number) {}

  take(amount: number): void {
    if (amount > this.limit) throw new QuotaError(`over ${this.limit}`);
  }
}

try {
  new Quota(1).take(2);
} catch (error) {
  console.log(error instanceof QuotaError);
}
