import { useState } from "preact/hooks";
import { all, get, post, request } from "../api";
import { Link } from "../components/link";
import { OneLineForm } from "../components/one-line-form";
import { Problems } from "../components/problems";
import { Secret } from "../components/secret";
import { useAction, useLoaded } from "../hooks";
import { dateAndTime, t } from "../i18n";
import type { Project } from "../types";

interface Token {
  id: string;
  name: string;
  created_at: string;
  expires_at: string | null;
  project: number | null;
  read_only: boolean;
}

const DAY_MS = 86_400_000;

function OwnName() {
  const me = useLoaded(() => get<{ name: string; username: string }>("me/"));
  return (
    <div class="heading">
      <h1>
        {me.value?.name} <small>{me.value?.username}</small>
      </h1>
      <OneLineForm
        label={t("Name, as you sign it")}
        button={t("Rename")}
        onSubmit={(name) => request("PATCH", "me/", { name }).then(me.reload)}
      />
    </div>
  );
}

export default function TokensPage() {
  const tokens = useLoaded(() => all<Token>("tokens/"));
  const projects = useLoaded(() => all<Project>("projects/")).value ?? [];
  const [secret, setSecret] = useState("");
  const action = useAction();

  async function create(form: FormData) {
    const days = Number(form.get("days"));
    const terms = {
      name: form.get("name"),
      expires_at: days ? new Date(Date.now() + days * DAY_MS) : null,
      project: Number(form.get("project")) || null,
      read_only: form.has("read_only"),
    };
    setSecret((await post<{ token: string }>("tokens/", terms)).token);
    tokens.reload();
  }

  async function revoke(id: string) {
    await request("DELETE", `tokens/${id}/`);
    if (secret.startsWith(id)) setSecret("");
    tokens.reload();
  }

  const limits = ({ project, read_only, expires_at }: Token) =>
    [
      project && (projects.find(({ id }) => id === project)?.name ?? t("(deleted)")),
      read_only && t("Read only"),
      expires_at && t("Until {time}", { time: dateAndTime(expires_at) }),
    ]
      .filter(Boolean)
      .join(" · ");

  return (
    <>
      <OwnName />
      <h2>{t("API tokens")}</h2>
      <p class="hint">
        {t("A CAD plugin or a script sends its token with every request:")}{" "}
        <code>Authorization: Bearer TOKEN</code>
      </p>
      <form
        class="row options"
        onSubmit={(event) => {
          event.preventDefault();
          const form = new FormData(event.currentTarget);
          action.run(() => create(form));
        }}
      >
        <input
          name="name"
          maxLength={100}
          placeholder={t("What it is for")}
          aria-label={t("What it is for")}
        />
        <select name="project" aria-label={t("Project")}>
          <option value="">{t("All my projects")}</option>
          {projects.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <select name="days" aria-label={t("Lifetime")}>
          <option value="">{t("Never expires")}</option>
          {[7, 30, 365].map((days) => (
            <option key={days} value={days}>
              {t("For {days} days", { days })}
            </option>
          ))}
        </select>
        <label>
          <input type="checkbox" name="read_only" /> {t("Read only")}
        </label>
        <button type="submit" disabled={action.busy}>
          {t("New token")}
        </button>
      </form>
      <Secret
        id="new-token"
        about={t("Copy this token now; it will not be shown again.")}
        text={secret}
      />
      <Problems problem={tokens.problem ?? action.problem} />
      <table class="list">
        <tbody>
          {tokens.value?.map((token) => (
            <tr key={token.id}>
              <td>
                <code>{token.id}…</code> {token.name} <small>{limits(token)}</small>
              </td>
              <td>{dateAndTime(token.created_at)}</td>
              <td>
                <Link onClick={() => action.run(() => revoke(token.id))}>{t("Revoke")}</Link>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
