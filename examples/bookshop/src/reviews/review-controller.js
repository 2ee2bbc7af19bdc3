const { ReviewService } = require('./review-service');

class ReviewController {
  static create(request) {
    const service = new ReviewService();
    service.add(request.title, request.stars);
  }
}

module.exports = { ReviewController };
