import type { RuleSettings } from '../project/config/sections/rules';

export interface RuleGuide {
  finds: string;
  help: string;
}

/** What code scanning shows about a rule, apart from any one finding. */
const GUIDES: Record<keyof RuleSettings, RuleGuide> = {
  'service-locator': {
    finds: 'A service is fetched from a container or a registry, so no signature shows that it is needed.',
    help: 'Take the service as a constructor parameter. `unnew lift --locators` does that where it is safe.',
  },
  'container-injection': {
    finds: 'A class is given a whole container, so it may depend on anything in it.',
    help: 'Take the services that it uses as parameters, in place of the container.',
  },
  'singleton-access': {
    finds: 'Code takes the one shared instance of a class, which every test then shares too.',
    help: 'Take the instance as a constructor parameter. `unnew lift --locators` does that where it is safe.',
  },
  'global-registry': {
    finds: 'A service or state is kept on the global object.',
    help: 'Build it at the entry point, and pass it to the classes that use it.',
  },
  'env-read': {
    finds: 'A class reads an environment variable, so a test has to change the environment.',
    help: 'Take the value as a constructor parameter. `unnew lift --env` does that where it is safe.',
  },
  'hidden-construction': {
    finds: 'A class builds a dependency with `new`, so a test cannot replace it.',
    help: '`unnew migrate` makes it a constructor parameter; `unnew explain <Class>` says why where it cannot.',
  },
  'shared-import': {
    finds: 'A class takes a shared instance, a model or a static service from module scope.',
    help: 'Take it as a constructor parameter. `unnew lift --imports` does that where it is safe.',
  },
  'static-service': {
    finds: 'A class with dependencies has only static members, so no constructor can take them.',
    help: 'Make it an ordinary class with one shared instance. `unnew lift --statics` does that where every use is known.',
  },
  'too-many-dependencies': {
    finds: 'A class depends on more classes than the limit.',
    help: 'Split it by job, or put the dependencies that are used together behind one class.',
  },
  'dependency-cycle': {
    finds: 'Classes depend on each other, so none can be built or tested without the rest.',
    help: 'Cut the edge that the finding names, with a callback or an interface.',
  },
  'concrete-dependency': {
    finds: 'A parameter is typed as a class, though an interface of that class has every member that is used.',
    help: 'Type the parameter as the interface, so that a fake fits.',
  },
  'missing-registration': {
    finds: 'Code asks a container for an id that it lacks or keeps private.',
    help: 'Register the service, or correct the id.',
  },
  'container-cycle': {
    finds: 'Registrations each need the next in order to be built.',
    help: 'Give one of them a function that fetches the other when it is first used.',
  },
  'captive-dependency': {
    finds: 'A singleton is built from a scoped service, and so keeps the instance of the first scope.',
    help: 'Make the singleton scoped, or give it a function that fetches the service.',
  },
};

export function guideTo(rule: string): RuleGuide {
  const guides: Record<string, RuleGuide | undefined> = GUIDES;
  return guides[rule] ?? { finds: rule, help: 'Each finding has its own remedy.' };
}
