import { useEffect, useState } from "preact/hooks";
import { problemOf } from "./api";
import type { Problem } from "./types";

/** Loads a value, and again whenever `key` changes. An answer for an older key is never shown. */
export function useLoaded<T>(load: () => Promise<T>, key: string | number = "") {
  const [state, setState] = useState<{ key?: unknown; value?: T; problem?: Problem }>({});
  const [version, setVersion] = useState(0);
  useEffect(() => {
    let current = true;
    load().then(
      (value) => current && setState({ key, value }),
      (error) => current && setState({ key, problem: problemOf(error) }),
    );
    return () => {
      current = false;
    };
  }, [key, version]);
  const { value, problem } = state.key === key ? state : {};
  return { value, problem, reload: () => setVersion((last) => last + 1) };
}

/** Runs what the user asks for, and keeps the problem if it fails. */
export function useAction() {
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Problem>();
  async function run(action: () => Promise<unknown>) {
    setBusy(true);
    setProblem(undefined);
    try {
      await action();
    } catch (error) {
      setProblem(problemOf(error));
    } finally {
      setBusy(false);
    }
  }
  return { run, busy, problem };
}

/** A choice that is kept in the page's address, so that it survives a reload or a bookmark. */
export function useQuery(name: string, initial: string): [string, (value: string) => void] {
  const [value, setValue] = useState(new URLSearchParams(location.search).get(name) ?? initial);
  function change(next: string) {
    const address = new URL(location.href);
    address.searchParams.set(name, next);
    history.replaceState(null, "", address);
    setValue(next);
  }
  return [value, change];
}
