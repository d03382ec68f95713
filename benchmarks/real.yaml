# Instances of the SAT Competitions, the SAT-Races, SATLIB and other public collections. They
# belong to their authors, among them Biere, Heule, Purdom, Schuppan, Velev, Zhang, IBM's and
# CMU's model-checking groups and the AProVE team, and are no part of hacklab. Each is fetched
# from a repository that keeps it, at a fixed commit, or from the Global Benchmark Database
# (Iser and Jabs). MiniSat or Kissat solves each in seconds. The categories and families are
# model-labelled.
version: 1
description: Real application and crafted instances, downloaded on first use.
timeout: 15
instances:
  - name: am_5_5.shuffled-as.sat03-361.cnf
    url: https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_am_5_5.shuffled-as.sat03-361_no.cnf
    sha256: 8ada762acf900fe6a4f2f150edfca5a5e429f9f4d360241d0d5895a475b80e82
    gbd_hash: f6a4f5af42d97ff566d6e8bcd5b48185
    size: 54207
    category: application
    family: adder-multiplier
    status: UNSAT
  - name: smt-modmul8.cnf
    url: https://raw.githubusercontent.com/Udopia/candy-kingdom/3b3d5bbadfabc8711172249cf28e637ea0595da8/benchmark/smt-modmul-cnf/smt-modmul8.cnf
    sha256: dc2b49016e32d620571eb25d262f6e9185272bc46cee67bbc1507dba96162c0a
    gbd_hash: bb7aed760137c3250190ef9053dc0bef
    size: 40812
    category: application
    family: bit-vector
    status: UNSAT
  - name: smulo016.cnf
    url:
      - https://raw.githubusercontent.com/crillab/gophersat/66a86c606d53a6f84e9b2de932ef2db00726b5a9/solver/testcnf/smulo016.cnf
      - https://benchmark-database.de/file/01843a0195183ca14246a88bf7bad482
    sha256: 0b1070588d6fb2e829056e43dd662383ce7e2566e2c36183d32be97b4d15483e
    gbd_hash: 01843a0195183ca14246a88bf7bad482
    size: 121403
    category: application
    family: bit-vector
    status: UNSAT
  - name: countbitssrl016.processed.cnf
    url: https://raw.githubusercontent.com/JiaxuanYou/G2SAT/51550be36452b4dab2b48a119c0a121fb6e7fea7/dataset/train_formulas/countbitssrl016.processed.cnf
    sha256: 886bccf6c4a83f7b480df6e990256a3a0ae624c7d49e3c120535179d068de1ae
    gbd_hash: ce882dc8d2bab68939079c35dec97579
    size: 138582
    category: application
    family: bit-vector-countbits
    status: UNSAT
  - name: barrel7.cnf
    url: https://raw.githubusercontent.com/lorensipro/pysat/f669dfe3089e3cf95d0336a46166b12cdee274b6/examples/BMC-Unsat/barrel7.cnf.gz
    sha256: 7cff94acf7afde52fb0e89c4115ec76d1ce0cb1d4f082292363ee376b1c361ed
    gbd_hash: 66e6fea602d9a483b22f2f25c37ff514
    category: application
    family: bmc-cmu-barrel
    status: UNSAT
  - name: barrel8.cnf
    url: https://raw.githubusercontent.com/lorensipro/pysat/f669dfe3089e3cf95d0336a46166b12cdee274b6/examples/BMC-Unsat/barrel8.cnf.gz
    sha256: 6c4dc565400ffb2e52c52bbb07d5df9771717567aba9875c25baed4ccfcc4688
    gbd_hash: cdc31b26683efb7eb8377a1a7b831857
    category: application
    family: bmc-cmu-barrel
    status: UNSAT
  - name: barrel9.cnf
    url: https://raw.githubusercontent.com/lorensipro/pysat/f669dfe3089e3cf95d0336a46166b12cdee274b6/examples/BMC-Unsat/barrel9.cnf.gz
    sha256: 11b22a15f5f079e04c8e73f444df857f5517587643707996e39f5835a63d178e
    gbd_hash: 1f46826faedc83ad64c48dd5fbae6028
    category: application
    family: bmc-cmu-barrel
    status: UNSAT
  - name: ibm-2004-03-k70.cnf
    url:
      - https://raw.githubusercontent.com/Udopia/gbdc/bc495bbef167043b439f8328d362bc32971f1b8b/test/resources/test_files/ibm-2004-03-k70.cnf.xz
      - https://benchmark-database.de/file/00a981f385cd209d41e1efa1f5f29bac
    sha256: 33ea439c51ae7f8c2ba7552c1f98f2cb26d78ed84d709ede38b3404979701530
    gbd_hash: 00a981f385cd209d41e1efa1f5f29bac
    size: 404324
    category: application
    family: bmc-ibm
    status: SAT
  - name: schup-l2s-abp4-1-k31.cnf
    url: https://raw.githubusercontent.com/bhoessen/saturnin/4dbab7449fdd246b0e1955ddd737ad9cda94d1d4/test/instances/schup-l2s-abp4-1-k31.cnf
    sha256: 8943f3cc4f2c8151bf0d5719522792deb5add3f7e0b567abac97178d312d9f95
    gbd_hash: 87e935f794f0397ab10cdecac94ad0ff
    size: 807608
    category: application
    family: bmc-liveness
    status: UNSAT
  - name: gss-13-s100.cnf
    url: https://raw.githubusercontent.com/crillab/gophersat/66a86c606d53a6f84e9b2de932ef2db00726b5a9/solver/testcnf/gss-13-s100.cnf
    sha256: b0bc178c1b7e6b3ff7437acb830b87bafc6cd1c5ec26308cbf9f30cfa166b987
    gbd_hash: 5f9c3750ba6e40479eca39b22337ced0
    size: 1501280
    category: application
    family: crypto-gss
    status: SAT
  - name: rbcl_xits_08_UNSAT.cnf
    url:
      - https://raw.githubusercontent.com/CiuraD/Graph_Project/9926d1c5607af2bac524537074adc9a91f9b0b2b/Files/hard/unsat/Analiza1-rbcl_xits_08_UNSAT.cnf
      - https://benchmark-database.de/file/049072033960eab882a3b0933d414f36
    sha256: 2479222d3787a23fd68f5622f09a72f1cf28a5051f5f17511a97845bcb65bbbf
    gbd_hash: 049072033960eab882a3b0933d414f36
    size: 1056700
    category: application
    family: diagnosis-rpoc
    status: UNSAT
  - name: rpoc_xits_15_SAT.cnf
    url: https://raw.githubusercontent.com/CiuraD/Graph_Project/9926d1c5607af2bac524537074adc9a91f9b0b2b/Files/easy/sat/Analiza2-rpoc_xits_15_SAT.cnf
    sha256: f7903decd0c79c05da010712cb40b0b4b0b982f555323069c2ca41932558cdaf
    gbd_hash: 891ac59b287c83c7ed771016f662d350
    size: 2972908
    category: application
    family: diagnosis-rpoc
    status: SAT
  - name: rpoc_xits_17_SAT.cnf
    url: https://raw.githubusercontent.com/sarsko/CreuSAT/0758fe729d52d8289f3db3508940662e2969ec97/tests/mfleury/SAT-2009-preprocessed/easy/sat/rpoc_xits_17_SAT.cnf
    sha256: 96c75e52f5f7125de145fd43dab7c4335435868285265c2233295afe644433c4
    gbd_hash: 9ee0275e4d69ae04d46fff1bd7a67ab8
    size: 4139833
    category: application
    family: diagnosis-rpoc
    status: SAT
  - name: rotmul.miter.shuffled-as.sat03-356.cnf
    url:
      - https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_rotmul.miter.shuffled-as.sat03-356_no.cnf
      - https://benchmark-database.de/file/30c26154809e48143f2f4328c9736578
    sha256: 8c5854a0899e9eaf76c9d4856d2f6976094ce858c98a0bc050a4f3052f4f8722
    gbd_hash: 30c26154809e48143f2f4328c9736578
    size: 700448
    category: application
    family: equivalence-miter
    status: UNSAT
  - name: u-c6288.shuffled-5008.cnf
    url: https://raw.githubusercontent.com/HUSTERGS/HUSTCS/b67bf1a390e9a7287551dacde3c17bc63c2a5bbc/%E6%95%B0%E6%8D%AE%E7%BB%93%E6%9E%84%E8%AF%BE%E8%AE%BE/%E7%BB%BC%E5%90%88%E7%A8%8B%E5%BA%8F%E8%AE%BE%E8%AE%A1%E4%BB%BB%E5%8A%A1%E5%8F%8A%E6%8C%87%E5%AF%BC%E5%AD%A6%E7%94%9F%E5%8C%85/SAT%E6%B5%8B%E8%AF%95%E5%A4%87%E9%80%89%E7%AE%97%E4%BE%8B/%E4%B8%8D%E6%BB%A1%E8%B6%B3%E7%AE%97%E4%BE%8B/u-c6288.shuffled-5008.cnf
    sha256: 65117cdc092da12286597d864bfda1290b8bc0589b5a4a714f0b9405f6caf10e
    gbd_hash: a8dc2014744b9ead6976fd6d8de2b2ec
    size: 211557
    category: application
    family: equivalence-miter
    status: UNSAT
  - name: prime4294967297.cnf
    url: https://raw.githubusercontent.com/arminbiere/gimsatul/44ae6e9e265c4e16850e0fdb8fdaed8c9b8c5a85/aws/sc2023/prime4294967297.cnf
    sha256: 9f23ad31f088e5c0d99d2c1b0fbf96031914dd1f7193eb7f552034bb348ff5fc
    gbd_hash: e513f0537929acd9b21c6de2b53b68ca
    size: 85837
    category: application
    family: factoring-prime-test
    status: UNSAT
  - name: 6s168-opt.cnf
    url: https://raw.githubusercontent.com/msoos/cryptominisat_build/313d23982145d2bd9ab71ae97dbb0908ae6c5e5c/6s168-opt.cnf.gz
    sha256: dee651fd7e57639b0e3253fb4a5645cb806465a3eab6be1b867f7d62908fc32c
    gbd_hash: 9ce54aec1ffdf56e1edc0d8b5718db08
    category: application
    family: hardware-hwmcc
    status: UNSAT
  - name: 6s10.cnf
    url: https://raw.githubusercontent.com/CiuraD/Graph_Project/9926d1c5607af2bac524537074adc9a91f9b0b2b/Files/hard/unsat/Analiza2-6s10.cnf
    sha256: b32043157dc622c18278ca388f783d04c5e1c25e223389cd2da9ef9c96e12694
    gbd_hash: bb0e52bdee5a6d247eb2e6d8f5ae6fd2
    size: 1626955
    category: application
    family: hardware-hwmcc
    status: UNSAT
  - name: velev-engi-uns-1.0-4nd.cnf
    url:
      - https://raw.githubusercontent.com/bhoessen/saturnin/4dbab7449fdd246b0e1955ddd737ad9cda94d1d4/test/instances/velev-engi-uns-1.0-4nd.cnf
      - https://benchmark-database.de/file/21e6e2a12564427cb2820bef20cb2bf4
    sha256: 18646f92c8482346ab0ac19cec233c1f184ec0b636a8e252b81598d62dfbec49
    gbd_hash: 21e6e2a12564427cb2820bef20cb2bf4
    size: 1117640
    category: application
    family: hardware-velev
    status: UNSAT
  - name: velev-engi-uns-1.0-5c1.cnf
    url: https://raw.githubusercontent.com/rhartert/yass/de93ae89d723ecc51346dda4ae19525826280e61/testdata/sat-race-2006/velev-engi-uns-1.0-5c1.cnf
    sha256: 49e4777ff8ae1d1d3347ecf7a7f66397ff1109e698e83423f80d668d39d217b8
    gbd_hash: 71b2e3b3fe4ab92e7bc178a7df91195b
    size: 3817647
    category: application
    family: hardware-velev
    status: UNSAT
  - name: eq.atree.braun.7.unsat.cnf
    url: https://raw.githubusercontent.com/UnitTestBot/kosat/98a4c90af657ef364187ae14a7dbbe7899606681/src/jvmTest/resources/benchmarks/eq.atree.braun.7.unsat.cnf
    sha256: 3aec8d9fdb99ff103b8e7924cc956629e387fed3c422e31162160bfebba37139
    gbd_hash: 72734030fb313d7a07168c18b5a61530
    size: 39773
    category: application
    family: multiplier-equivalence-braun
    status: UNSAT
  - name: eq.atree.braun.8.unsat.cnf
    url: https://raw.githubusercontent.com/marijnheule/CnC/ee8f8aab3729b46bc92dc16a169187fe0b5d8a9a/tests/eq.atree.braun.8.unsat.cnf
    sha256: 412c2c4c14a6e9c591d4a337d5f363c65a4e871ebfa0cbfa0f2414093daca553
    gbd_hash: 6f4c2d20e137e4f3ade0c95031ac0fde
    size: 30882
    category: application
    family: multiplier-equivalence-braun
    status: UNSAT
  - name: llbmc-array-avg-4.cnf
    url: https://raw.githubusercontent.com/Udopia/candy-kingdom/3b3d5bbadfabc8711172249cf28e637ea0595da8/benchmark/llbmc-array-avg-cnf/llbmc-array-avg-4.cnf
    sha256: c25c6f48f690d86b3feab05b56b7bc72fd66c95e58e3773abf5d344e5002337f
    gbd_hash: faa9e86510011788554fb68eda818be7
    size: 195139
    category: application
    family: software-llbmc-array-avg
    status: UNSAT
  - name: si2-b03m-m400-03.cnf
    url:
      - https://raw.githubusercontent.com/wenxiwang/neuroback/a573ded1241ba5937c4662cb8c6fc800b68ea6a4/data/cnf/validation/2cf177493f485906510321213cfdc994-si2-b03m-m400-03.cnf.xz
      - https://benchmark-database.de/file/2cf177493f485906510321213cfdc994
    sha256: af5c80e3830df1932a25a71faa606623bfa4cb5a6add3174fde52991aa96cf73
    gbd_hash: 2cf177493f485906510321213cfdc994
    size: 754416
    category: application
    family: subgraph-isomorphism-si2
    status: SAT
  - name: AProVE09-20.cnf
    url: https://raw.githubusercontent.com/sarsko/CreuSAT/0758fe729d52d8289f3db3508940662e2969ec97/tests/mfleury/SAT-2009-preprocessed/easy/sat/AProVE09-20.cnf
    sha256: a8191698c6758914afebd3ccb127486e89c79022ce97731d31839bd8e184277f
    gbd_hash: 3df3d49cf9cccf24c7095489d59043fd
    size: 1640535
    category: application
    family: termination-aprove
    status: SAT
  - name: color-10-3.shuffled-as.sat03-1483.cnf
    url:
      - https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_color-10-3.shuffled-as.sat03-1483_yes.cnf
      - https://benchmark-database.de/file/395cc53a5c27993ed5410d609d68a4bf
    sha256: 9e9d5781441fc6fb760be6b19a2d9e0b7ecf5a7c503db87d07be14e973137b14
    gbd_hash: 395cc53a5c27993ed5410d609d68a4bf
    size: 119727
    category: crafted
    family: colouring
    status: SAT
  - name: em_7_4_8_exp.cnf
    url: https://raw.githubusercontent.com/marijnheule/benchmarks/6f7eb0578ef537c273e915074ba62c21adf84ae4/edgematching/em_7_4_8_exp.cnf
    sha256: cb6d672c1ed92e5f0540b7d65aab8476fda2ff6e53bf921e05dffe8e2edaceb9
    gbd_hash: ab0853dbdacc81a2f06a5906b5f48bab
    size: 409706
    category: crafted
    family: edge-matching
    status: SAT
  - name: 2000009987fw.shuffled-as.sat03-1664.cnf
    url: https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_2000009987fw.shuffled-as.sat03-1664_no.cnf
    sha256: 6c74a5026ebf6d34c913468a23890fde1988383fad12fd0e80866977575b8f28
    gbd_hash: 76a3cb7644b4b47135b9ac9e2e374982
    size: 223706
    category: crafted
    family: factoring-purdom
    status: UNSAT
  - name: 2000009987nc.shuffled-as.sat03-1665.cnf
    url:
      - https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_2000009987nc.shuffled-as.sat03-1665_no.cnf
      - https://benchmark-database.de/file/1dcf6e6230a551af0cbc5fa0d6be0654
    sha256: c0fbde76a1510eb75f19ac0736164e996b67bca548d196702ebdb30f98ec0456
    gbd_hash: 1dcf6e6230a551af0cbc5fa0d6be0654
    size: 190403
    category: crafted
    family: factoring-purdom
    status: UNSAT
  - name: 544707209399nc.shuffled-as.sat03-1670.cnf
    url: https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_544707209399nc.shuffled-as.sat03-1670_yes.cnf
    sha256: 4bae9605850876c19b81ba25093cd15b0b52697856605e2f2671337667c12a32
    gbd_hash: d07b717548b8c9c1477dd7f4a650bdf7
    size: 311455
    category: crafted
    family: factoring-purdom
    status: SAT
  - name: 7999999957nc.shuffled-as.sat03-1673.cnf
    url: https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_7999999957nc.shuffled-as.sat03-1673_no.cnf
    sha256: f508f613c132f57709b51dda52a91a6876f4e087c192ce1b88600b78469716aa
    gbd_hash: 537db45d7b1dc04df095351d51e38d3a
    size: 217614
    category: crafted
    family: factoring-purdom
    status: UNSAT
  - name: mm-2x2-5-5-s.1.shuffled-as.sat03-1497.cnf
    url: https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_mm-2x2-5-5-s.1.shuffled-as.sat03-1497_no.cnf
    sha256: f8048c96eda51fe4a11fa64cdd8f895174c1123ea73228ea75b279ed5f7c62e1
    gbd_hash: 830f19281c5b1aec9f16e18b95d8f9f8
    size: 34374
    category: crafted
    family: matrix-multiplication
    status: UNSAT
  - name: mm-2x2-6-6-sb.1.shuffled-as.sat03-1500.cnf
    url: https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_mm-2x2-6-6-sb.1.shuffled-as.sat03-1500_no.cnf
    sha256: 7c23a998922a8d214a787ff01e99e52c5e80c827d8f3a2cf2f2a3b6fc5a57482
    gbd_hash: c18b00ec5accf204b9dd0a141ce7f892
    size: 937700
    category: crafted
    family: matrix-multiplication
    status: UNSAT
  - name: mm-2x2-7-7-sb.1.shuffled-as.sat03-1493.cnf
    url:
      - https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_mm-2x2-7-7-sb.1.shuffled-as.sat03-1493_yes.cnf
      - https://benchmark-database.de/file/291709c47f0a249944f717e6ef951109
    sha256: fea72dd9e40ce790392912fd4cc7876aab1d7252ad2b4107127646d0d3494de4
    gbd_hash: 291709c47f0a249944f717e6ef951109
    size: 1360848
    category: crafted
    family: matrix-multiplication
    status: SAT
  - name: mm-2x3-6-6-sb.1.shuffled-as.sat03-1502.cnf
    url:
      - https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_mm-2x3-6-6-sb.1.shuffled-as.sat03-1502_no.cnf
      - https://benchmark-database.de/file/0dbefa4968becff56e3e821af50d66b5
    sha256: b20c67a1257a1c77113f64ae61ab5a06b01af59749d2fd2104f4ccbe1bfeabd9
    gbd_hash: 0dbefa4968becff56e3e821af50d66b5
    size: 1278879
    category: crafted
    family: matrix-multiplication
    status: UNSAT
  - name: qg3-09.cnf
    url: https://raw.githubusercontent.com/teeaychem/otter_sat/cf44f63237904e15a1d4ca899c78b13898a7bc32/cnf_lib/SATLIB/quasigroup/qg3-09.cnf.xz
    sha256: dec5d776bee36d242facf5ee62d7a6f634c789c0c732e62cd7fb7b97a2343510
    gbd_hash: 05f01c2583d93c009838acaff43dafd6
    size: 30240
    category: crafted
    family: quasigroup
    status: UNSAT
  - name: qwh.35.405.shuffled-as.sat03-1651.cnf
    url:
      - https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_qwh.35.405.shuffled-as.sat03-1651_yes.cnf
      - https://benchmark-database.de/file/18206ac7c3066f7d7f5eb614ede7ea96
    sha256: d90e45bd6cc88c9b2fe39673da65bf7dcb91e5fce0fafde05b45fa36d55d9045
    gbd_hash: 18206ac7c3066f7d7f5eb614ede7ea96
    size: 138517
    category: crafted
    family: quasigroup
    status: SAT
  - name: marg3x3add8ch.shuffled-as.sat03-1448.cnf
    url: https://raw.githubusercontent.com/baselkhouri/edusat-bva/801e149011a1e8d655b6161964feb5c9340675ce/tests/hard_cnf_instances/_marg3x3add8ch.shuffled-as.sat03-1448_no.cnf
    sha256: 4d3b67d73f00f338cc641b18222b52bd668ed009248f2469e597666e6500871d
    gbd_hash: b1eb31469f5bdb6e4b70f762240ad6a0
    size: 7525
    category: crafted
    family: urquhart
    status: UNSAT
