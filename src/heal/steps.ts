/** The repairs that can be left out. Filling holes is left out unless it is asked for. */
export const HEALING_STEPS = ['duplicates', 'sew', 'gaps', 'slivers', 'merge'] as const;

export type HealingStep = (typeof HEALING_STEPS)[number];
