Attribute VB_Name = "Repeats"
' Excel may call a function once for each cell of an array formula, and the wizard calls the
' nested ones on each key. Python's cache spares the work; this spares carrying the table again.
Option Explicit
Option Private Module

Private Const LAST_SLOT As Long = 3

Private calledNames(0 To LAST_SLOT) As String
Private calledWith(0 To LAST_SLOT) As Variant
Private results(0 To LAST_SLOT) As Variant
Private nextSlot As Long

Public Sub Remember(ByVal functionName As String, ByRef args As Variant, ByRef result As Variant)
    calledNames(nextSlot) = "" ' until the slot is whole: a copy may run out of memory
    calledWith(nextSlot) = args
    results(nextSlot) = result
    calledNames(nextSlot) = functionName
    nextSlot = (nextSlot + 1) Mod (LAST_SLOT + 1)
End Sub

Public Function Recalled(ByVal functionName As String, ByRef args As Variant, ByRef result As Variant) As Boolean
    Dim slot As Long
    For slot = 0 To LAST_SLOT
        If calledNames(slot) = functionName Then
            If IsSame(calledWith(slot), args) Then
                result = results(slot)
                Recalled = True
                Exit Function
            End If
        End If
    Next slot
End Function

' VBA's own = takes a blank for 0 and for "", and fails on an error value.
Private Function IsSame(ByRef one As Variant, ByRef other As Variant) As Boolean
    If VarType(one) <> VarType(other) Then
        IsSame = False
    ElseIf IsArray(one) Then
        If HasColumns(one) = HasColumns(other) Then IsSame = IsSameArray(one, other)
    ElseIf IsError(one) Then
        IsSame = (CLng(one) = CLng(other))
    ElseIf IsNull(one) Then
        IsSame = True
    Else
        IsSame = (one = other)
    End If
End Function

Private Function IsSameArray(ByRef one As Variant, ByRef other As Variant) As Boolean
    Dim i As Long, j As Long
    If LBound(one, 1) <> LBound(other, 1) Or UBound(one, 1) <> UBound(other, 1) Then Exit Function
    If HasColumns(one) Then
        If LBound(one, 2) <> LBound(other, 2) Or UBound(one, 2) <> UBound(other, 2) Then Exit Function
        For j = LBound(one, 2) To UBound(one, 2)
            For i = LBound(one, 1) To UBound(one, 1)
                If Not IsSame(one(i, j), other(i, j)) Then Exit Function
            Next i
        Next j
    Else
        For i = LBound(one) To UBound(one)
            If Not IsSame(one(i), other(i)) Then Exit Function
        Next i
    End If
    IsSameArray = True
End Function
