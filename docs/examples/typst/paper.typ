#set document(title: "A live paper", author: "Your name")
#set page(numbering: "1")
#set heading(numbering: "1.1")

#align(center, title())
#outline()

#include "sections/introduction.typ"
#include "sections/editing.typ"

#bibliography("references.bib")
