import type { Command } from 'commander';
import type { Outcome } from '../jobs/pipeline/job.js';
import { checkBaseline, writeBaseline } from '../jobs/policy/baseline.js';
import { checkPolicy, type PolicyOptions } from '../jobs/policy/policy.js';
import { onOutcome } from './print/outcome.js';

const codeList = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((code) => code.trim()),
];

/** The flags that say what else fails a command. */
export function addPolicyOptions(command: Command): Command {
  const outcomes: Outcome[] = [];
  return command
    .optionsGroup('Failing:')
    .option(
      '--fail-on <codes>',
      'exit with 1 on these diagnostics or defects, or on any warning, loss or defect',
      codeList,
    )
    .option('--allow <codes>', 'exempt these from --fail-on and --strict', codeList)
    .option('--require-solid', 'exit with 1 unless every face ends in a closed solid')
    .option('--baseline <file>', 'findings that are known, and do not fail')
    .option('--update-baseline', "record this run's findings in that file")
    .hook('preAction', () => {
      const flags: PolicyOptions = command.opts();
      checkPolicy(flags);
      if (!flags.updateBaseline || flags.baseline === undefined) return;
      checkBaseline(flags.baseline);
      onOutcome((outcome) => outcomes.push(outcome));
    })
    .hook('postAction', async () => {
      const { baseline, updateBaseline }: PolicyOptions = command.opts();
      if (updateBaseline && baseline !== undefined) await writeBaseline(baseline, outcomes);
    });
}
