import { all, post } from "../api";
import { useAction, useLoaded } from "../hooks";
import { t } from "../i18n";
import { Link } from "./link";
import { Problems } from "./problems";

interface Props {
  list: string;
  kind: "projects" | "networks";
  /** How many are not deleted; the list is read again when that changes. */
  living?: number;
  onRecovered: () => void;
}

export function Deleted({ list, kind, living, onRecovered }: Props) {
  const { value } = useLoaded(
    () => all<{ id: number; name: string }>(`${list}?deleted=true`),
    living,
  );
  const action = useAction();
  if (!value?.length) return null;
  return (
    <details>
      <summary class="hint">{t("Deleted ({count})", { count: value.length })}</summary>
      <Problems problem={action.problem} />
      <table class="list">
        <tbody>
          {value.map(({ id, name }) => (
            <tr key={id}>
              <td>{name || t("Unnamed network")}</td>
              <td>
                <Link
                  onClick={() => action.run(() => post(`${kind}/${id}/recover/`).then(onRecovered))}
                >
                  {t("Recover")}
                </Link>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}
