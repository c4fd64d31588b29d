"""A picture of which stage feeds which."""

from collections.abc import Collection, Mapping

from matplotlib.figure import Figure as Canvas

from tohora.report.style import BLUE, GREY, INK

# For each stage, the stages before it.
Graph = Mapping[str, Collection[str]]


def draw_graph(graph: Graph, skipped: Collection[str], canvas: Canvas) -> None:
    """Stages as boxes, flowing downwards, less the links that a longer path implies."""
    import networkx as nx  # Only the worker that draws this waits for it.

    whole = nx.DiGraph([(before, stage) for stage in graph for before in graph[stage]])
    rows = dict(enumerate(map(sorted, nx.topological_generations(whole))))
    places = nx.multipartite_layout(whole, rows, align="horizontal", scale=-1)
    axes, links = canvas.subplots(), sorted(nx.transitive_reduction(whole).edges)
    nx.draw_networkx_edges(
        whole,
        places,
        links,
        ax=axes,
        edge_color=GREY,
        arrowstyle="-",
        connectionstyle="arc3,rad=0.2",
    )
    for stage, place in places.items():
        ran = stage not in skipped
        box = {
            "boxstyle": "round,pad=0.3",
            "facecolor": "#E3EFF7" if ran else "white",
            "edgecolor": BLUE if ran else GREY,
            "linestyle": "-" if ran else "--",
        }
        axes.text(place[0], place[1], stage, ha="center", va="center", size=9, color=INK, bbox=box)
    axes.margins(0.1, 0)
    axes.axis("off")
