const audit = require('../support/audit');
const { Database } = require('../support/database');
const { Votes } = require('./votes');

const database = new Database('memory://reviews');

class ReviewService {
  add(title, stars) {
    database.insert('reviews', { title, stars });
    audit.write(`${title} has ${Votes.add(title)} review(s)`);
  }
}

module.exports = { ReviewService };
