from graphlib import TopologicalSorter

import pytest


def test_no_modules_import_one_another_in_a_circle():
    """Imports inside functions count too. The package itself names every export, lazily."""
    graph = pytest.importorskip("grimp").build_graph("troncon", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(graph.modules)
