= Introduction <introduction>

A build tool redoes only what a change calls for @feldman1979.
@pipeline shows the way of a save, and @editing has things to try.

#figure(image("../figures/pipeline.svg"), caption: [From the sources to the page.]) <pipeline>
