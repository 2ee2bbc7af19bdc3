// Tests are plain JavaScript against the build, so they run exactly what users run, workers included.
module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.js'],
  transform: {},
  testTimeout: 120_000,
  // Jest's default leaves one core idle, which on two is half of them.
  maxWorkers: '100%',
};
