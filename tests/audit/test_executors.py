from concurrent.futures import ThreadPoolExecutor
from math import cos

import pytest

from eulerproof import audit_rate

POINTS = [1, 1.5, 2]
RATES = [1 / cos(x / 2) for x in POINTS]


def rates(executor):
    audit = audit_rate("sawtooth", POINTS, rho="1/cos(x/2)", executor=executor)
    assert audit.verdict == "supported"
    return [point.measured_rho for point in audit.points]


def test_threads_do_not_disturb_each_others_precision():
    with ThreadPoolExecutor(3) as pool:
        assert rates(pool) == rates(None)


def test_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Without a dashboard, the scheduler's health page would still listen on every interface.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, distributed.Client(cluster) as client:
        assert rates(client.get_executor()) == pytest.approx(RATES, rel=1e-4)
