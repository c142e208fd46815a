select * from {{ source('run', 'reading_warnings') }}
where false
