from hacklab.common.scratch import all_in_scratch as all_in_scratch
from hacklab.common.scratch import scratch as scratch
