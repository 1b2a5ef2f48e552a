import { all, post, request } from "../api";
import { useAction, useLoaded } from "../hooks";
import { t } from "../i18n";
import { ROLES } from "../roles";
import type { Project, Role } from "../types";
import { OneLineForm } from "./one-line-form";
import { Problems } from "./problems";

export function Members({ project }: { project: Project }) {
  const path = `projects/${project.id}/members/`;
  const members = useLoaded(() => all<{ id: number; username: string; role: Role }>(path));
  const action = useAction();
  const isOwner = project.role === "owner";
  const remove = (id: number) => request("DELETE", `${path}${id}/`).then(members.reload);
  return (
    <section class="card">
      <h2>{t("Members")}</h2>
      <table class="list">
        <tbody>
          {members.value?.map(({ id, username, role }) => (
            <tr key={id}>
              <td>{username}</td>
              <td>{ROLES[role]}</td>
              <td>
                {isOwner && (
                  <button type="button" class="link" onClick={() => action.run(() => remove(id))}>
                    {t("Remove")}
                  </button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Problems problem={members.problem ?? action.problem} />
      {isOwner && (
        <OneLineForm
          label={t("User name")}
          button={t("Add")}
          onSubmit={(username, form) =>
            post(path, { username, role: form.get("role") }).then(members.reload)
          }
        >
          <select name="role" aria-label={t("Role")}>
            {Object.entries(ROLES).map(([role, title]) => (
              <option key={role} value={role}>
                {title}
              </option>
            ))}
          </select>
        </OneLineForm>
      )}
    </section>
  );
}
