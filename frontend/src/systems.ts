export const isGravity = (system: string) => system === "drainage" || system === "rainwater";
export const isOutdoor = (system: string) => system === "distribution" || system === "irrigation";
