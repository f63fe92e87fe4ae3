/** Jest makes a project's id from the path of the configuration's file. It was called `name` up to Jest 27. */
export const projectIdOf = (project: {id?: string; name?: string}): string | undefined =>
  project.id ?? project.name;
