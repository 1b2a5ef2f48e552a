import { t } from "./i18n";
import type { Role } from "./types";

export const ROLES: Record<Role, string> = {
  viewer: t("Viewer"),
  reviewer: t("Reviewer"),
  editor: t("Editor"),
  owner: t("Owner"),
};

export function mayEdit(role: Role): boolean {
  return role === "editor" || role === "owner";
}

export const isAdmin = !!document.body.dataset.admin;
