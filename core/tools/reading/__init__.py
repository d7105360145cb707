"""Read a site onto a grid: its images, surfaces, data and conditions. `site.read_site` is the way in."""
