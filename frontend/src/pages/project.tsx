import { all, get, post, request } from "../api";
import { Members } from "../components/members";
import { Menu } from "../components/menu";
import { Problems } from "../components/problems";
import { ToolRuns } from "../components/tool-runs";
import { useAction, useLoaded } from "../hooks";
import { dateAndTime, t } from "../i18n";
import { mayEdit } from "../roles";
import { isOutdoor } from "../systems";
import type { Choice, Forms, Project, StoredNetwork } from "../types";

const USUAL_LOCAL_LOSS_PERCENT: Record<string, number> = {
  building_supply: 30,
  hot_water: 30,
  irrigation: 10,
};

function NewNetwork({ project, systems }: { project: number; systems: Choice[] }) {
  const examples = useLoaded(() => get<{ id: string; name: string }[]>("examples/"));
  const action = useAction();

  async function open(path: string, body: unknown) {
    const network = await post<StoredNetwork>(`projects/${project}/networks/${path}`, body);
    location.href = `/networks/${network.id}/`;
  }

  function begin(system: string, name: string) {
    const code = isOutdoor(system) ? undefined : "GB 50015-2019";
    const percent = USUAL_LOCAL_LOSS_PERCENT[system];
    action.run(() =>
      open("", { format: 1, name, system, code, settings: { local_loss_percent: percent } }),
    );
  }

  function upload(input: HTMLInputElement) {
    const form = new FormData();
    form.set("file", input.files?.[0] ?? "");
    action.run(() => open("import/", form)).then(() => Object.assign(input, { value: "" }));
  }

  return (
    <>
      <div class="row">
        <Menu
          title={t("New network")}
          items={systems.map(({ value, title }) => [title, () => begin(String(value), title)])}
        />
        <label class="button">
          {action.busy ? t("Reading…") : t("Upload a network")}
          <input
            type="file"
            accept=".json,.inp"
            onChange={(event) => upload(event.currentTarget)}
          />
        </label>
        <select
          aria-label={t("New from an example…")}
          onChange={({ currentTarget: { value } }) =>
            action.run(async () => open("", await get(`examples/${value}/`)))
          }
        >
          <option value="" disabled selected>
            {t("New from an example…")}
          </option>
          {examples.value?.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        <span class="hint">{t("A network document (.json) or an EPANET file (.inp)")}</span>
      </div>
      <Problems problem={action.problem} />
    </>
  );
}

export default function ProjectPage({ id }: { id: number }) {
  const loaded = useLoaded(() => get<Project>(`projects/${id}/`));
  const networks = useLoaded(() => all<StoredNetwork>(`projects/${id}/networks/`));
  const action = useAction();
  const forms = useLoaded(() => get<Forms>("fields/"));
  const systems = forms.value?.network.find(({ name }) => name === "system")?.choices ?? [];
  const project = loaded.value;
  if (!project) return <Problems problem={loaded.problem} />;

  function remove(path: string, name: string, then: () => void) {
    if (confirm(t('Delete "{name}"?', { name })))
      action.run(() => request("DELETE", path).then(then));
  }

  function rename(old: string) {
    const name = prompt(t("Project name"), old);
    if (name) action.run(() => request("PATCH", `projects/${id}/`, { name }).then(loaded.reload));
  }

  return (
    <div class="columns">
      <div class="stacked-cards">
        {" "}
        <section class="card">
          <div class="heading">
            <h1>{project.name}</h1>
            {project.role === "owner" && (
              <div class="row">
                <button type="button" class="link" onClick={() => rename(project.name)}>
                  {t("Rename")}
                </button>
                <button
                  type="button"
                  class="link"
                  onClick={() =>
                    remove(`projects/${id}/`, project.name, () => location.assign("/"))
                  }
                >
                  {t("Delete project")}
                </button>
              </div>
            )}
          </div>
          {mayEdit(project.role) && <NewNetwork project={id} systems={systems} />}
          <Problems problem={networks.problem ?? action.problem} />
          {networks.value?.length === 0 && (
            <p class="empty">
              {t(
                "There are no networks yet. Draw a new one, upload a file or start from an example.",
              )}
            </p>
          )}
          <table class="list">
            <tbody>
              {networks.value?.map((network) => (
                <tr key={network.id}>
                  <td>
                    <a href={`/networks/${network.id}/`}>{network.name || t("Unnamed network")}</a>
                  </td>
                  <td>{systems.find(({ value }) => value === network.system)?.title}</td>
                  <td>
                    {t("{nodes} nodes, {links} links", {
                      nodes: network.node_count,
                      links: network.link_count,
                    })}
                  </td>
                  <td>{dateAndTime(network.updated_at)}</td>
                  <td>
                    {mayEdit(project.role) && (
                      <button
                        type="button"
                        class="link"
                        onClick={() =>
                          remove(`networks/${network.id}/`, network.name, networks.reload)
                        }
                      >
                        {t("Delete")}
                      </button>
                    )}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </section>
        <ToolRuns project={project} />
      </div>
      <Members project={project} />
    </div>
  );
}
