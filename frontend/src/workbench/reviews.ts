/** A network's comments and sign-off, and the signatures and accepted findings of its open result. */

import { all, get, post, request } from "../api";
import { t } from "../i18n";
import type { Bench } from "./bench";

interface Act {
  id: number;
  username: string;
  created_at: string;
}
export interface Comment extends Act {
  author: string;
  text: string;
  element: string;
  element_kind: "node" | "link" | "";
  finding: string;
  resolved: boolean;
}
export type Stage = keyof typeof STAGES;
export type Signature = Act & { name: string; stage: Stage };
export type Acceptance = Act & { name: string; finding: string; reason: string };

export const STAGES = { design: t("Designed"), check: t("Checked"), approve: t("Approved") };
const LOOK_EVERY_MS = 8000;

export class Reviews {
  comments: Comment[] = [];
  signOff?: { status: Stage | "unsigned"; calculation: number | null; revision: number | null };
  private acts = { calculation: 0, signatures: [] as Signature[], acceptances: [] as Acceptance[] };
  private asked = 0;

  constructor(private bench: Bench) {}

  start() {
    this.load();
    setInterval(() => document.hidden || this.load(), LOOK_EVERY_MS);
  }

  /** Never those of another calculation than the one that is shown. */
  get ofResult() {
    const shown = this.acts.calculation === this.bench.calculations.outcome?.calculation.id;
    return shown ? this.acts : { signatures: [], acceptances: [] };
  }

  /** The stage that the network, as it stands on this page, has been signed to. */
  get stage() {
    const { sync } = this.bench;
    const current = this.signOff?.revision === sync.revision && !sync.dirty.size;
    return current && this.signOff?.status !== "unsigned" ? this.signOff?.status : undefined;
  }

  async load() {
    const [network, turn] = [`networks/${this.bench.id}/`, ++this.asked];
    const calculation = this.bench.calculations.outcome?.calculation.id ?? 0;
    const acts = <T>(name: string) =>
      calculation ? all<T>(`calculations/${calculation}/${name}/`) : [];
    const found = await Promise.all([
      all<Comment>(`${network}comments/`),
      get<Reviews["signOff"]>(`${network}sign-off/`),
      acts<Signature>("signatures"),
      acts<Acceptance>("acceptances"),
    ]).catch(() => undefined); // the state of the connection is shown already
    if (!found || turn !== this.asked) return;
    const [comments, signOff, signatures, acceptances] = found;
    Object.assign(this, { comments, signOff, acts: { calculation, signatures, acceptances } });
    this.bench.changed();
  }

  private path(name: string) {
    const { id, calculations } = this.bench;
    return name === "comments"
      ? `networks/${id}/comments/`
      : `calculations/${calculations.outcome?.calculation.id}/${name}/`;
  }

  async add(name: "comments" | "signatures" | "acceptances", body: unknown) {
    await this.bench.sync.settle();
    await post(this.path(name), body);
    await this.load();
  }

  /** Deletes it, or with a body changes it. */
  change(name: "comments" | "signatures" | "acceptances", id: number, body?: unknown) {
    return this.bench.attempt(() =>
      request(body ? "PATCH" : "DELETE", `${this.path(name)}${id}/`, body).then(() => this.load()),
    );
  }

  mayWithdraw({ username }: Act) {
    const { role } = this.bench.project;
    return role === "owner" || (role !== "viewer" && username === document.body.dataset.user);
  }
}
