<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[9][9]"> 1..9 </array>
  </variables>
  <constraints>
    <allDifferent>
      <matrix> x[][] </matrix>
    </allDifferent>
    <group>
      <allDifferent> %... </allDifferent>
      <args> x[0..2][0..2] </args>
      <args> x[0..2][3..5] </args>
      <args> x[0..2][6..8] </args>
      <args> x[3..5][0..2] </args>
      <args> x[3..5][3..5] </args>
      <args> x[3..5][6..8] </args>
      <args> x[6..8][0..2] </args>
      <args> x[6..8][3..5] </args>
      <args> x[6..8][6..8] </args>
    </group>
    <instantiation>
      <list>
        x[0][1] x[0][5] x[0][8]
        x[1][0] x[1][2] x[1][3]
        x[2][0] x[2][1] x[2][5] x[2][6] x[2][8]
        x[3][0] x[3][2] x[3][3] x[3][4] x[3][6]
        x[4][0] x[4][1] x[4][2] x[4][3] x[4][4] x[4][6]
        x[5][4] x[5][8]
        x[6][2] x[6][3] x[6][7]
        x[7][3] x[7][4] x[7][5] x[7][7]
        x[8][0] x[8][1] x[8][5] x[8][6] x[8][8]
      </list>
      <values>
        7 4 8
        8 5 7
        2 4 8 9 6
        6 8 9 4 2
        5 9 2 1 3 4
        8 9
        6 4 2
        6 2 5 9
        9 2 3 6 4
      </values>
    </instantiation>
  </constraints>
</instance>
