import type { ReactNode } from 'react';
import { useCall } from '../../state/use-call';
import { Section } from '../../ui/controls';
import { Pending } from '../../ui/states';
import { FindingCard, StackGuess } from './finding-card';

/** The doctor's findings about a service's WSDL. Problems from loading the WSDL are listed in another section. */
export function ContractFindings({ service }: { service: string }): ReactNode {
  const { value, error } = useCall('doctor.contract', { service });
  const findings = value?.findings.filter(({ breaks }) => breaks);
  return (
    <Section
      title="Interop findings"
      actions={value && <StackGuess {...value} />}
      hint={findings?.length === 0 && 'None. Nothing in it is known to trouble another stack.'}
    >
      {findings?.map((finding, index) => <FindingCard key={index} finding={finding} />) ?? <Pending error={error} />}
    </Section>
  );
}
