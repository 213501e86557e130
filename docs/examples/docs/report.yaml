title: A live report
bibliography: references.bib
reference-section-title: References
link-citations: true
