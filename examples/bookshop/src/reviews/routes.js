const { ReviewController } = require('./review-controller');

module.exports = { 'POST /reviews': ReviewController.create };
