/** Packages that get a class's instance from the application's container, or else build it with no arguments. */
export const CLASS_RESOLVERS =
  /^(routing-controllers(-openapi)?|socket-controllers|type-graphql|tsoa|@tsoa\/runtime|class-validator|event-dispatch)$/;

/** Test tools that replace everything a class injects, and so would replace a new dependency too. */
export const AUTO_MOCKERS = /^(ng-mocks|shallow-render|@automock\/.+|@suites\/.+)$/;

/** These compile decorators without their metadata, whatever the tsconfig says. */
export const DROPS_DECORATOR_METADATA = ['esbuild', 'tsx', 'tsup', 'vite', 'vitest'];
