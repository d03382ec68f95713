version: 1
timeout: 7.0
instances:
- path: ../cnf/no.cnf
  id: bdcfed14408fb3f368fe82437336d283
  category: other
  family: 'no'
- path: ../cnf/yes.cnf
  id: 692abccfa73cd9ea6d7c1b2176af178a
  category: other
  family: 'yes'
