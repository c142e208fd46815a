-- One row per file that the run read.
select
    input_name,
    file_name,
    file_format,
    checksum,
    row_count
from {{ source('run', 'files_read') }}
order by input_name, file_name
