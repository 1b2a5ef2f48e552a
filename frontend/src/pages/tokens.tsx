import { useState } from "preact/hooks";
import { all, post, request } from "../api";
import { Problems } from "../components/problems";
import { useAction, useLoaded } from "../hooks";
import { dateAndTime, t } from "../i18n";

export default function TokensPage() {
  const tokens = useLoaded(() => all<{ id: string; created_at: string }>("tokens/"));
  const [secret, setSecret] = useState("");
  const action = useAction();

  async function create() {
    setSecret((await post<{ token: string }>("tokens/")).token);
    tokens.reload();
  }

  async function revoke(id: string) {
    await request("DELETE", `tokens/${id}/`);
    if (secret.startsWith(id)) setSecret("");
    tokens.reload();
  }

  return (
    <>
      <div class="heading">
        <h2>{t("API tokens")}</h2>
        <button type="button" disabled={action.busy} onClick={() => action.run(create)}>
          {t("New token")}
        </button>
      </div>
      <p class="hint">
        {t("A CAD plugin or a script sends its token with every request:")}{" "}
        <code>Authorization: Bearer TOKEN</code>
      </p>
      {secret && (
        <p class="banner success">
          {t("Copy this token now; it will not be shown again.")}{" "}
          <code id="new-token">{secret}</code>
        </p>
      )}
      <Problems problem={tokens.problem ?? action.problem} />
      <table class="list">
        <tbody>
          {tokens.value?.map(({ id, created_at }) => (
            <tr key={id}>
              <td>
                <code>{id}…</code>
              </td>
              <td>{dateAndTime(created_at)}</td>
              <td>
                <button type="button" class="link" onClick={() => action.run(() => revoke(id))}>
                  {t("Revoke")}
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
