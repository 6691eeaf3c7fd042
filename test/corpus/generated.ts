import { runEncoded, shrunkEncoded } from '../laws/encoded-run';
import { describeFailure, oneOfEachKind } from '../laws/failures';
import { runLiteral, shrunkLiteral } from '../laws/literal-run';
import type { Referee } from '../laws/referee';

/** The long run of the generated tests. It prints a small case of each kind of failure, and gives the figures. */
export async function runGenerated(referee: Referee, first: number, last: number) {
  const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const literal = await runLiteral(referee, seeds);
  const encoded = await runEncoded(seeds);
  for (const { failure, count } of oneOfEachKind([...literal.failures, ...encoded.failures])) {
    const small = await (failure.service.encodingStyle
      ? shrunkEncoded(failure, 10)
      : shrunkLiteral(referee, failure, 10));
    console.log(`${describeFailure(small)}\nFailures of this kind: ${count}\n`);
  }

  const valid = literal.instances.valid + literal.mutants.valid;
  const judged = valid + literal.instances.invalid + literal.mutants.invalid;
  const keeping = (law: string, whole: number) =>
    `${whole - literal.failures.filter((each) => each.law === law).length} of ${whole}`;
  const failedGraphs = new Set(encoded.failures.map(({ message }) => message)).size;
  const figures = `Generated contracts that Xerces compiles: ${literal.compiled} of ${seeds.length}
Messages on which Lather's own validator agrees with Xerces: ${keeping('validator', judged)}
  left out, because Xerces is wrong about them: ${literal.leftOut}
Valid messages whose exact form keeps their meaning: ${keeping('exact', valid)}
Valid messages whose plain form keeps it, or has a finding: ${keeping('plain', valid)}
Contracts with a valid message whose samples are valid: ${keeping('samples', literal.seen.length)}
SOAP-encoded graphs that survive the trip: ${encoded.seen.length - failedGraphs} of ${encoded.seen.length}`;
  return { figures, passed: literal.failures.length + encoded.failures.length === 0 };
}
