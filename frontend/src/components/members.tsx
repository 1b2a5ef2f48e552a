import { all, post, request } from "../api";
import { useAction, useLoaded } from "../hooks";
import { t } from "../i18n";
import { ROLES } from "../roles";
import type { Colleague, Project, Role } from "../types";
import { Link } from "./link";
import { OneLineForm } from "./one-line-form";
import { Problems } from "./problems";

export function Members({ project }: { project: Project }) {
  const path = `projects/${project.id}/members/`;
  const members = useLoaded(() =>
    all<{ id: number; username: string; name: string; role: Role }>(path),
  );
  const colleagues = useLoaded(() => all<Colleague>("firm/users/?is_active=true")).value;
  const action = useAction();
  const isOwner = project.role === "owner";
  const remove = (id: number) => request("DELETE", `${path}${id}/`).then(members.reload);
  return (
    <section class="card">
      <h2>{t("Members")}</h2>
      <table class="list">
        <tbody>
          {members.value?.map(({ id, name, role }) => (
            <tr key={id}>
              <td>{name}</td>
              <td>{ROLES[role]}</td>
              <td>
                {isOwner && <Link onClick={() => action.run(() => remove(id))}>{t("Remove")}</Link>}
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
          suggestions={colleagues?.map(({ username, name }) => [username, name])}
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
