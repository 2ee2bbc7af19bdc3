import type { FieldFacts } from '../../facts/class-types';
import { braces } from '../../source/lists';
import type { Source } from '../../source/source-file';
import type { MethodBinding } from '../safety/bindings';
import { typeOfMoved } from '../signature/fields';
import type { ClassPlan, Dependency, MovedField } from '../types';
import type { ParameterWriter } from './parameters';

type Stored = Dependency & Required<Pick<Dependency, 'stored'>>;

const MODIFIERS = {
  plain: 'private readonly',
  'private-name': 'readonly',
  'non-enumerable': 'declare private readonly',
};

/** Writes what keeps a class's dependencies: declarations, and the statements that fill them. */
export class MemberWriter {
  constructor(
    private readonly source: Source,
    private readonly plan: ClassPlan,
    private readonly parameters: ParameterWriter,
    private readonly bindings: readonly MethodBinding[],
  ) {}

  private get stored(): Stored[] {
    return this.plan.dependencies.filter((it): it is Stored => it.stored !== undefined && !it.stored.asProperty);
  }

  declarations(): string[] {
    const { parameters } = this;
    if (this.plan.node.facts.form !== 'class') return [];
    return this.stored.flatMap((dependency) => {
      const { name, form } = dependency.stored;
      if (!parameters.isTypeScript) return form === 'private-name' ? [name + this.source.style.semicolon] : [];
      return [`${MODIFIERS[form]} ${name}${parameters.annotation(dependency.type)}${this.source.style.semicolon}`];
    });
  }

  /** For the start of the constructor. The sites in moved initialisers must have been rewritten. */
  statements(indent: string): string[] {
    const { source } = this;
    const { semicolon } = source.style;
    const isHidden = (it: Stored): boolean => it.stored.form === 'non-enumerable';
    const stores = this.stored
      .filter((it) => !isHidden(it))
      .map((it) => `this.${it.stored.name} = ${it.name}${semicolon}`);
    const assignments = this.plan.movedFields.map(({ field }) => {
      const key = source.text.slice(field.key.start, field.key.end);
      const value = field.initialiser ? source.lifted(field.initialiser) : 'undefined';
      return `this${/^['"\d]/.test(key) ? `[${key}]` : `.${key}`} = ${value}${semicolon}`;
    });
    const binds = this.bindings.flatMap(({ name, arrow }) =>
      arrow ? [] : `this.${name} = this.${name}.bind(this)${semicolon}`,
    );
    return [...this.definitions(this.stored.filter(isHidden), indent), ...stores, ...binds, ...assignments];
  }

  /** The statement that stores these where no listing of keys shows them. */
  private definitions(hidden: readonly Stored[], indent: string): string[] {
    const { source } = this;
    const { semicolon, quote } = source.style;
    const descriptor = ({ name }: Stored, lead: string, tail: string): string => {
      // Old code may run a constructor on the same object twice.
      const attributes = [`value: ${name}`, ...(this.plan.node.facts.form === 'class' ? [] : ['writable: true'])];
      return lead + braces(source, attributes, indent + lead, tail);
    };
    const [first, second] = hidden;
    if (!first) return [];
    const lead = `Object.defineProperty(this, ${quote}${first.stored.name}${quote}, `;
    if (!second) return [`${descriptor(first, lead, ');')})${semicolon}`];
    const entries = hidden.map((it) => descriptor(it, `${it.stored.name}: `, `${source.style.indent},`));
    const head = 'Object.defineProperties(this, ';
    return [`${head}${braces(source, entries, indent + head, ');')})${semicolon}`];
  }

  /** Cuts the initialisers from the declarations that stay, and returns those that go. */
  trimFields(): FieldFacts[] {
    const { movedFields, dependencies } = this.plan;
    for (const moved of movedFields) if (moved.keepsDeclaration) this.trim(moved);
    const gone = movedFields.filter((it) => !it.keepsDeclaration).map((it) => it.field);
    return [...gone, ...dependencies.flatMap((it) => it.replacesField ?? [])];
  }

  private trim({ field }: MovedField): void {
    const { initialiser } = field;
    if (!initialiser) return;
    const { dependencies } = this.plan;
    const annotation = this.parameters.annotation(typeOfMoved(this.source.text, field, dependencies));
    // Bare, these would be read as a modifier of the next member.
    const isKeyword = /^(get|set|static)$/.test(field.name ?? '') && this.source.text[field.end - 1] !== ';';
    this.source.replace({ start: field.declarationEnd, end: initialiser.end }, annotation + (isKeyword ? ';' : ''));
  }
}
