/** From Django's JavaScript catalog. */
declare function gettext(message: string): string;

declare module "*.css";
