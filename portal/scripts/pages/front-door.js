const response = await fetch("/season.json");
if (response.ok) {
  const { settings } = await response.json();
  location.replace(`/${settings.languages[0]}/index.html`);
}
