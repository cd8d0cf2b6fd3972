"""A map of the cover of the plot that shares most leaves with each pixel."""
import numpy as np
from scipy.sparse import csr_matrix
from sklearn.ensemble import RandomForestRegressor

from common import oregon_plots, report, seconds_of, settings, write_map

# Pixels at a time: few enough that their counts of shared leaves stay in the processor's cache.
CHUNK = 512

plots = oregon_plots()
x, cover = plots.values[:, :18], plots["PSME_COV"].values
forest = RandomForestRegressor(500, max_features=4, min_samples_split=6, n_jobs=settings.threads, random_state=1)
trees = [estimator.tree_ for estimator in forest.fit(x, cover).estimators_]
first_nodes = np.cumsum([0] + [tree.node_count for tree in trees])


def leaves_of(rows):
    rows = np.ascontiguousarray(rows, np.float32)
    leaves = np.empty((len(trees), len(rows)), np.int32)
    for number, tree in enumerate(trees):
        leaves[number] = tree.apply(rows) + first_nodes[number]
    return leaves.T


def memberships(leaves):
    starts = np.arange(0, leaves.size + 1, len(trees), dtype=np.int32)
    return csr_matrix((np.ones(leaves.size, np.int16), leaves.ravel(), starts), (len(leaves), first_nodes[-1]))


def index_and_map():
    plots_by_leaf = memberships(leaves_of(x)).T.tocsr()

    def compute(bands):
        leaves = leaves_of(bands.T)
        chunks = (leaves[start:start + CHUNK] for start in range(0, len(leaves), CHUNK))
        return cover[np.concatenate([(memberships(chunk) @ plots_by_leaf).toarray().argmax(1) for chunk in chunks])]

    write_map(settings.scene, compute)


report(seconds=seconds_of(index_and_map))
