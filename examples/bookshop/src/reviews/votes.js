class Votes {
  static counts = new Map();

  static add(title) {
    Votes.counts.set(title, (Votes.counts.get(title) ?? 0) + 1);
    return Votes.counts.get(title);
  }
}

module.exports = { Votes };
