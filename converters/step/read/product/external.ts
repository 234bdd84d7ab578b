import type { Log } from '../../../../src/model/diagnostics.js';
import type { Entity } from '../../syntax/entity.js';
import type { StepFile } from '../../syntax/step-file.js';
import { leniently } from '../styles.js';

export const isStepName = (name: string): boolean => /\.(stp|step)$/i.test(name);

/** The file that each product definition, or each shape representation, says it is defined in, by record. */
export function externalFiles(file: StepFile, log: Log): Map<number, Entity> {
  const documents = new Map<number, Entity>();
  const each = (type: RegExp, read: (at: Entity) => void): void => {
    for (const record of file.recordsOf(type)) leniently(log, () => read(file.peek(record)));
  };
  const attach = (document: number, subjects: readonly number[]): void => {
    const at = file.peek(document);
    const names = at.is('DOCUMENT_FILE') || isStepName(at.text(0));
    for (const subject of subjects) if (names && !documents.has(subject)) documents.set(subject, at);
  };
  each(/^(APPLIED_DOCUMENT_REFERENCE|CC_DESIGN_SPECIFICATION_REFERENCE)$/, (at) => attach(at.target(0), at.targets(2)));
  each(/^PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS$/, (at) => {
    if (/document/i.test(file.peek(at.target(3)).text(0))) return;
    for (const document of at.targets(4)) attach(document, [at.record]);
  });
  if (file.recordsOf(/^DOCUMENT_FILE$/).length === 0) return documents;
  each(/^PROPERTY_DEFINITION_REPRESENTATION$/, (at) => {
    const property = file.peek(at.target(0));
    if (property.text(0) === 'external definition') attach(property.target(2), [at.target(1)]);
  });
  const located = new Map<number, Entity>();
  each(/^APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT$/, (at) => {
    if (/\.\w+$/.test(at.text(0))) for (const document of at.targets(3)) located.set(document, at);
  });
  return new Map([...documents].map(([subject, document]) => [subject, located.get(document.record) ?? document]));
}

/** The path of the file that `from` calls `name`, both from the main file's folder. */
export function pathFrom(from: string, name: string): string {
  const slashed = name.replaceAll('\\', '/');
  if (/^(\/|[a-z]+:)/i.test(slashed)) return slashed;
  const steps = from.split('/').slice(0, -1);
  for (const step of slashed.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps.join('/');
}
