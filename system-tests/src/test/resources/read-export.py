"""Prints what astropy reads from each ECSV file, as one line of JSON."""

import json
import sys
import warnings

from astropy.table import Table

warnings.simplefilter("error")
for path in sys.argv[1:]:
    table = Table.read(path)
    lists = [name for name in table.colnames if table[name].dtype == object]
    types = {name: table[name].dtype.name for name in table.colnames}
    types.update({name: table[name][0].dtype.name + "[]" for name in lists if len(table)})
    rows = [
        " ".join(str(cell.tolist()) for cell in cells)
        for cells in zip(*(table[name].data for name in table.colnames))
    ]
    print(json.dumps({"meta": table.meta, "types": types, "rows": rows}))
