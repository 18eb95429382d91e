export type Target = { atLeast: number } | { atMost: number };

/** A miss is printed as one, and is no error: the figures were honestly taken. NaN stands for a contender left out. */
export function printTarget(claim: string, ratio: number, target: Target): void {
  const [bound, isMet] =
    'atLeast' in target
      ? [`at least ${target.atLeast.toPrecision(3)}x`, ratio >= target.atLeast]
      : [`at most ${target.atMost.toPrecision(3)}x`, ratio <= target.atMost];
  const verdict = Number.isNaN(ratio)
    ? 'not measured'
    : `${ratio.toFixed(2).padStart(6)}x   target: ${bound}, ${isMet ? 'met' : 'MISSED'}`;
  console.log(`${claim.padEnd(44)}${verdict}`);
}
