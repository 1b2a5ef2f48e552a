import { useEffect, useState } from "preact/hooks";
import { ApiError, get, post } from "../api";
import { useAction, useLoaded } from "../hooks";
import type { Calculation, Result, Sheet } from "../types";

export function isUnfinished(calculation?: Calculation): boolean {
  return calculation?.status === "queued" || calculation?.status === "running";
}

/** A network's latest calculation, followed until it ends, and then its result. */
export function useCalculation(network: number) {
  const path = `networks/${network}/calculations/`;
  const [followed, setFollowed] = useState<Calculation & { polls?: number }>();
  const earlier = useLoaded(() => get<{ results: Calculation[] }>(`${path}?limit=1`));
  const action = useAction();
  const calculation: typeof followed = followed ?? earlier.value?.results[0];

  useEffect(() => {
    if (!calculation || !isUnfinished(calculation)) return;
    const polls = (calculation.polls ?? 0) + 1;
    let current = true;
    const poll = () =>
      get<Calculation>(`calculations/${calculation.id}/`).then(
        (latest) => current && setFollowed({ ...latest, polls }),
        (error) => {
          // The server may be restarting; only a refusal ends the wait.
          const refused = error instanceof ApiError && error.status >= 400 && error.status < 500;
          const ended = refused ? ({ status: "failed", error: error.problem } as const) : {};
          if (current) setFollowed({ ...calculation, ...ended, polls });
        },
      );
    const timer = setTimeout(poll, Math.min(60 * polls, 1000));
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [calculation]);

  const done = calculation?.status === "succeeded" ? calculation.id : 0;
  const outcome = useLoaded(async () => {
    if (!done) return undefined;
    const [result, sheets] = await Promise.all([
      get<Result>(`calculations/${done}/result/`),
      get<Sheet[]>(`calculations/${done}/sheets/`),
    ]);
    return { result, sheets };
  }, done);

  const send = (to: string, body?: unknown) =>
    action.run(async () => setFollowed(await post(to, body)));
  return {
    calculation,
    outcome: outcome.value,
    busy: action.busy || isUnfinished(calculation),
    problem: action.problem ?? earlier.problem ?? outcome.problem ?? calculation?.error,
    start: (method: string, load: string) => send(path, { method, case: load || null }),
    cancel: () => send(`calculations/${calculation?.id}/cancel/`),
  };
}
