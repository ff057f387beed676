"""What holds in every life table."""

import numpy as np
from numpy.testing import assert_allclose


def check_life_tables(results):
    """Check each life table among some results, and return how many there are."""
    rows = results.to_frame().query("quantity == 'Tx' and age == 0")
    rows = rows[rows["variant"].str.fullmatch(r"[\d-]*")]
    rows = rows.drop_duplicates(["estimate", "sex"], keep="last")  # Of a series, its last year.
    for estimate, sex, year in rows[["estimate", "sex", "variant"]].to_numpy():
        table = results.life_table(estimate, sex, variant=year)
        m, a, q, lx, d, big_l, big_t, e = (table[x].to_numpy() for x in table if x != "Sx")
        assert ((q >= 0) & (q <= 1)).all()
        assert (np.diff(lx) <= 0).all()
        assert q[-1] == 1
        assert_allclose(d, lx - np.append(lx[1:], 0), atol=1e-9)
        assert_allclose([q * lx, m * big_l], [d, d], atol=1e-9)
        assert_allclose([big_t, big_t], [np.cumsum(big_l[::-1])[::-1], e * lx])
        assert_allclose(big_l[:-1], np.diff(table.index) * lx[1:] + a[:-1] * d[:-1])
    return len(rows)
