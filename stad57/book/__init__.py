"""The web edition: the course as static pages.

`contents` chooses the notebooks, `moves` the settings of each explorer, and `frames` draws them. `notebook_page`,
`home_page` and `reference` write Markdown, `typesetting` has Sphinx turn it into pages, and `build` runs it all.
"""
