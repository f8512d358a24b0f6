// The bundler loads these as text.
declare module "*.csv" {
  const text: string;
  export default text;
}
declare module "*.dat" {
  const text: string;
  export default text;
}
declare module "*.toml" {
  const text: string;
  export default text;
}
declare module "*.css";
